package importer

import (
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/tidwall/gjson"

	"meshlab/orchestrator/internal/base/lazy"
)

var (
	jsonStart = lazy.Regexp(`^(\{|\[\s*[{\["\]])`)
	// notANumber matches what Python and C print for it, which JSON does not allow. Strings are matched to pass them over.
	notANumber = lazy.Regexp(`"(?:[^"\\]|\\.)*"|-?\b(?i:infinity|infinite|inf|nan)\b`)
)

// parseJSON allows several values in a row, as batadv-vis and old olsrd write them.
func (in *input) parseJSON() error {
	if !json.Valid([]byte(in.text)) {
		in.text = notANumber().ReplaceAllStringFunc(in.text, func(word string) string {
			if word[0] == '"' {
				return word
			}
			return `"` + word + `"`
		})
	}
	if err := in.measureJSON(); err != nil {
		return err
	}
	for decoder := json.NewDecoder(strings.NewReader(in.text)); ; {
		var raw json.RawMessage
		err := decoder.Decode(&raw)
		if errors.Is(err, io.EOF) {
			return nil
		} else if bad, ok := errors.AsType[*json.SyntaxError](err); ok {
			return in.errorAt(in.lineAt(int(bad.Offset)-1), "not valid JSON: %v", err)
		} else if err != nil {
			return in.errorAt(in.lineAt(len(in.text)-1), "not valid JSON: it breaks off")
		}
		end := int(decoder.InputOffset())
		value := gjson.Parse(in.text[end-len(raw) : end])
		if value.Index = end - len(raw); !value.IsObject() && !value.IsArray() {
			return in.errorAt(in.lineAt(value.Index), "not valid JSON: %.20s follows its end", value.Raw)
		}
		in.json = append(in.json, value)
	}
}

func (in *input) measureJSON() error {
	depth, containers, quoted := 0, 0, false
	for i := 0; i < len(in.text); i++ {
		switch c := in.text[i]; {
		case c == '"':
			quoted = !quoted
		case quoted && c == '\\':
			i++
		case quoted:
		case c == '}' || c == ']':
			depth--
		case c == '{' || c == '[':
			if depth++; depth > maxDepth {
				return in.errorAt(in.lineAt(i), "it is nested more than %d levels deep", maxDepth)
			}
			if containers++; containers > maxRows {
				return in.errorAt(0, "it has more than %d objects", maxRows)
			}
		}
	}
	return nil
}

// root returns the first value of a JSON file.
func (in *input) root() gjson.Result {
	if in.json == nil {
		return gjson.Result{}
	}
	return in.json[0]
}

// noteFurtherValues is for the formats that have only one.
func (n *network) noteFurtherValues() {
	n.noteCount(len(n.json)-1, "further JSON document", "Left out %s after the first.")
}
