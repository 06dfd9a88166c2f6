package document

import (
	"bytes"
	"cmp"

	"go.yaml.in/yaml/v3"
)

// YAML returns the value without its comments, with a line for each key and for each entry or item under that. Parse
// reads it back to the same meaning.
func (v *Value) YAML() ([]byte, error) {
	var text bytes.Buffer
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	if err := cmp.Or(encoder.Encode(v.node(0)), encoder.Close()); err != nil {
		return nil, err
	}
	return text.Bytes(), nil
}

func (v *Value) node(depth int) *yaml.Node {
	n := &yaml.Node{Kind: yaml.SequenceNode}
	switch v.Kind {
	case Empty:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: cmp.Or(v.Text, "null")}
	case Scalar:
		return scalarNode(v.Text)
	case Mapping:
		n.Kind = yaml.MappingNode
	case List:
	}
	if depth > 1 {
		n.Style = yaml.FlowStyle
	}
	for _, item := range v.Items {
		n.Content = append(n.Content, item.node(depth+1))
	}
	for _, f := range v.Fields {
		n.Content = append(n.Content, scalarNode(f.Key), f.Value.node(depth+1))
	}
	return n
}

func scalarNode(text string) *yaml.Node {
	n := &yaml.Node{Kind: yaml.ScalarNode, Value: text}
	if n.ShortTag() == "!!null" || text == "<<" {
		n.Style = yaml.DoubleQuotedStyle
	}
	return n
}
