package reading

import (
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

var plain = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\u200b", "", "\x1a", "",
	"\u00a0", " ", "\u202f", " ", "\u3000", " ", "\u2212", "-", "\u201c", `"`, "\u201d", `"`)

// Text returns the first n bytes as text with plain line ends, blanks, quotes and minus signs. It goes by the
// byte-order mark, or by the zeros of UTF-16. A code page matters only in titles and comments, and is left as it is.
func (s Source) Text(n int) string {
	var fallback transform.Transformer = transform.Nop
	raw := s.Head(n)
	switch {
	case len(raw) >= 4 && raw[1] == 0 && raw[3] == 0:
		fallback = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
	case len(raw) >= 4 && raw[0] == 0 && raw[2] == 0:
		fallback = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	}
	text, _, _ := transform.String(unicode.BOMOverride(fallback), raw) // these replace what they cannot decode
	return plain.Replace(text)
}
