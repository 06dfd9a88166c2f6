package report

import (
	"archive/zip"
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"meshlab/orchestrator/internal/base/atomicfile"
	"meshlab/orchestrator/internal/result"
)

// What Excel can take.
const (
	sheetRows     = 1 << 20
	sheetName     = 31
	cellLetters   = 32767 / 2 // it counts some twice
	spreadsheetML = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
)

// ErrNoRows is the error of WriteWorkbook for files that have only headers.
var ErrNoRows = errors.New("the tables have no rows")

// TablesIn lists a folder's CSV files, with those first that people look at first.
func TablesIn(folder string) (tables []string, err error) {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		if name := entry.Name(); name == SummaryFile || name == result.Flows.File() {
			tables = slices.Insert(tables, 0, filepath.Join(folder, name))
		} else if strings.EqualFold(filepath.Ext(name), ".csv") {
			tables = append(tables, filepath.Join(folder, name))
		}
	}
	return tables, err
}

// WriteWorkbook writes an .xlsx file with a sheet for each CSV file that has rows, and more where one is too long.
// Its cells have types, so they do not depend on the code page, the decimal mark or the list separator of a machine.
func WriteWorkbook(path string, tables []string) error {
	file, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	w := workbook{archive: zip.NewWriter(file), mostRows: sheetRows}
	for _, table := range tables {
		if err := w.addTable(table); err != nil {
			return err
		}
	}
	if err := w.close(); err != nil {
		return err
	}
	return file.Commit()
}

// workbook writes the few parts that ECMA-376 demands. Errors of writing stick in the archive.
type workbook struct {
	archive  *zip.Writer
	mostRows int
	names    []string
	// sheet is nil unless one is being written.
	sheet *bufio.Writer
	rows  int
}

func (w *workbook) part(name string) io.Writer {
	part, err := w.archive.Create(name)
	if err != nil {
		return io.Discard
	}
	_, _ = io.WriteString(part, xml.Header)
	return part
}

func (w *workbook) addTable(path string) error {
	defer w.endSheet()
	return ReadCells(path, func(header, cells []string) error {
		if w.sheet == nil || w.rows == w.mostRows {
			w.beginSheet(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), header)
		}
		w.addRow(header, cells)
		return nil
	})
}

func (w *workbook) beginSheet(table string, header []string) {
	w.endSheet()
	letters := []rune(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`[]:*?/\'`, r) {
			return '_'
		}
		return r
	}, cmp.Or(table, "table")))
	stem := string(letters[:min(len(letters), sheetName-4)])
	name := stem
	for n := 2; slices.ContainsFunc(w.names, func(other string) bool { return strings.EqualFold(other, name) }); n++ {
		name = fmt.Sprint(stem, " ", n)
	}
	w.names = append(w.names, name)
	w.sheet, w.rows = bufio.NewWriter(w.part(fmt.Sprintf("xl/worksheets/sheet%d.xml", len(w.names)))), 0
	fmt.Fprintf(w.sheet, `<worksheet xmlns="%s"><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews><cols>`, spreadsheetML)
	for i, column := range header {
		fmt.Fprintf(w.sheet, `<col min="%[1]d" max="%[1]d" width="%d" customWidth="1"/>`, i+1, max(12, min(60, len(column)+2)))
	}
	fmt.Fprint(w.sheet, "</cols><sheetData>")
	w.addRow(header, header)
}

func (w *workbook) addRow(header, cells []string) {
	w.rows++
	fmt.Fprintf(w.sheet, `<row r="%d">`, w.rows)
	for i, cell := range cells {
		if cell == "" {
			continue
		}
		switch fmt.Fprintf(w.sheet, `<c r="%s%d"`, columnLetters(i), w.rows); kindOf(header[i], cell) {
		case amount:
			fmt.Fprintf(w.sheet, "><v>%s</v></c>", cell)
		case truth:
			fmt.Fprintf(w.sheet, ` t="b"><v>%d</v></c>`, slices.Index([]string{"false", "true"}, cell))
		case words:
			fmt.Fprintf(w.sheet, ` t="inlineStr"><is><t xml:space="preserve">%s</t></is></c>`, escaped(fmt.Sprintf("%.*s", cellLetters, cell)))
		}
	}
	fmt.Fprint(w.sheet, "</row>")
}

// columnLetters counts A to Z, AA and so on, from 0.
func columnLetters(column int) string {
	if column < 26 {
		return string(rune('A' + column))
	}
	return columnLetters(column/26-1) + columnLetters(column%26)
}

func escaped(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text))
	return out.String()
}

func (w *workbook) endSheet() {
	if w.sheet != nil {
		fmt.Fprint(w.sheet, "</sheetData></worksheet>")
		_, w.sheet = w.sheet.Flush(), nil
	}
}

func (w *workbook) close() error {
	if w.names == nil {
		return ErrNoRows
	}
	const (
		kind  = "application/vnd.openxmlformats-officedocument.spreadsheetml"
		links = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">%s</Relationships>`
	)
	var kinds, sheets, targets string
	for i, name := range w.names {
		kinds += fmt.Sprintf(`<Override PartName="/xl/worksheets/sheet%d.xml" ContentType="%s.worksheet+xml"/>`, i+1, kind)
		sheets += fmt.Sprintf(`<sheet name="%s" sheetId="%[2]d" r:id="rId%[2]d"/>`, escaped(name), i+1)
		targets += fmt.Sprintf(`<Relationship Id="rId%[1]d" Type="%s/worksheet" Target="worksheets/sheet%[1]d.xml"/>`, i+1, relationships)
	}
	fmt.Fprintf(w.part("[Content_Types].xml"), `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">`+
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>`+
		`<Override PartName="/xl/workbook.xml" ContentType="%s.sheet.main+xml"/>%s</Types>`, kind, kinds)
	fmt.Fprintf(w.part("_rels/.rels"), links, `<Relationship Id="rId1" Type="`+relationships+`/officeDocument" Target="xl/workbook.xml"/>`)
	fmt.Fprintf(w.part("xl/workbook.xml"), `<workbook xmlns="%s" xmlns:r="%s"><bookViews><workbookView/></bookViews><sheets>%s</sheets></workbook>`, spreadsheetML, relationships, sheets)
	fmt.Fprintf(w.part("xl/_rels/workbook.xml.rels"), links, targets)
	return w.archive.Close()
}
