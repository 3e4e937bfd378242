package meta

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"regexp"
	"slices"
	"strings"
)

// xmpNode is an element or an attribute, which XMP treats alike.
type xmpNode struct {
	xml.Name
	whole, value span
	children     []*xmpNode
}

type span struct{ from, to int }

type xmpEdit struct {
	span
	text string
}

// xmpPacket edits XMP in place, so that all else keeps its bytes.
type xmpPacket struct {
	data  []byte
	nodes []*xmpNode
	edits []xmpEdit
}

var xmlAttribute = regexp.MustCompile(`\s*[^\s=<]+\s*=\s*("[^"]*"|'[^']*')`)

// parseXMP returns nil unless data begins with a whole XML element.
func parseXMP(data []byte) *xmpPacket {
	p, decoder := &xmpPacket{data: data}, xml.NewDecoder(bytes.NewReader(data))
	for open := []*xmpNode{{}}; ; {
		from := int(decoder.InputOffset())
		token, err := decoder.Token()
		if err != nil {
			return nil
		}
		to, parent := int(decoder.InputOffset()), open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			n := &xmpNode{Name: token.Name, whole: span{from, to}, value: span{to, to}}
			for i, at := range xmlAttribute.FindAllSubmatchIndex(data[from:to], len(token.Attr)) {
				n.children = append(n.children, &xmpNode{Name: token.Attr[i].Name, whole: span{from + at[0], from + at[1]}, value: span{from + at[2] + 1, from + at[3] - 1}})
			}
			parent.children, open, p.nodes = append(parent.children, n), append(open, n), append(append(p.nodes, n), n.children...)
		case xml.EndElement:
			parent.whole.to, parent.value.to = to, from
			if open = open[:len(open)-1]; len(open) == 1 {
				return p
			}
		}
	}
}

// field returns the first child of that name, or nil.
func (n *xmpNode) field(space, name string) *xmpNode {
	for _, child := range n.children {
		if child.Space == space && child.Local == name {
			return child
		}
	}
	return nil
}

func (p *xmpPacket) text(n *xmpNode) string {
	return strings.TrimSpace(string(p.data[n.value.from:n.value.to]))
}

func (p *xmpPacket) set(n *xmpNode, text string) { p.edits = append(p.edits, xmpEdit{n.value, text}) }

// remove takes out the properties whose namespace and name, written end to end, match. It reports whether there were any.
func (p *xmpPacket) remove(names *regexp.Regexp) (found bool) {
	for _, n := range p.nodes {
		if names.MatchString(n.Space + n.Local) {
			p.edits, found = append(p.edits, xmpEdit{n.whole, ""}), true
		}
	}
	return found
}

// edited returns a new packet. An edit within another has no effect.
func (p *xmpPacket) edited() (out []byte) {
	slices.SortStableFunc(p.edits, func(a, b xmpEdit) int { return cmp.Compare(a.from, b.from) })
	at := 0
	for _, e := range p.edits {
		if e.from >= at {
			out, at = append(append(out, p.data[at:e.from]...), e.text...), e.to
		}
	}
	return append(out, p.data[at:]...)
}
