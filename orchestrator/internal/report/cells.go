package report

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
)

// cellKind is what a format with types makes of a cell.
type cellKind int

const (
	words cellKind = iota
	amount
	truth
)

var (
	// plainNumber has no exponent and no leading zero, so that neither 1e3 nor 007 loses its spelling.
	plainNumber = regexp.MustCompile(`^-?(0|[1-9]\d{0,14})(\.\d+)?$`)
	// wordColumns hold names and sentences, even where one looks like a number.
	wordColumns = []string{"node", "from", "to", "via", "variant", "experiment", "claim", "source", "stated", "measured", "version"}
)

func kindOf(column, cell string) cellKind {
	switch {
	case slices.Contains(wordColumns, column):
		return words
	case cell == "true" || cell == "false":
		return truth
	case column != "gateway" && plainNumber.MatchString(cell):
		return amount
	}
	return words
}

// ReadCells passes each row of a CSV file, without the apostrophes of result.Inert.
func ReadCells(path string, take func(header, cells []string) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	reader := csv.NewReader(bufio.NewReader(file))
	header, err := reader.Read()
	if err == nil {
		header[0] = strings.TrimPrefix(header[0], "\ufeff")
	}
	for err == nil {
		var cells []string
		if cells, err = reader.Read(); err == nil {
			for i, cell := range cells {
				cells[i] = strings.TrimPrefix(cell, "'")
			}
			err = take(header, cells)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return fmt.Errorf("%s: %w", path, err)
}
