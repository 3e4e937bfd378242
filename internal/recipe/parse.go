package recipe

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"resolvent/recon"
	"resolvent/recon/grid"
)

const versionKey = "resolvent_recipe"

var errNoRecipe = fmt.Errorf("it is not a recipe, nor a report with one: it has no %q", versionKey)

// parse takes text in any encoding that has a byte-order mark, as Windows adds one to what it redirects into a file.
func parse(text []byte) (r Recipe, err error) {
	if text, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), text); err != nil {
		return r, err
	}
	if err := checkSyntax(text); err != nil {
		return r, err
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	tree, err := readValue(decoder)
	if err != nil {
		return r, err
	}
	fields, err := find(tree)
	if err != nil {
		return r, err
	}
	switch got, _ := strconv.ParseFloat(fmt.Sprint(fields[versionKey]), 64); {
	case got > version:
		return r, fmt.Errorf("its version is %g, and this release reads version %d: a newer release may open it", got, version)
	case got != version:
		return r, fmt.Errorf("%q must be the version, %d", versionKey, version)
	}
	return recipeOf(fields)
}

func checkSyntax(text []byte) error {
	if bytes.IndexByte(text, 0) >= 0 {
		return errors.New("it is not a recipe, or not saved as UTF-8")
	}
	err := json.Unmarshal(text, new(json.RawMessage))
	if wrong, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d is not valid JSON: %w", 1+bytes.Count(text[:wrong.Offset], []byte("\n")), err)
	}
	return err
}

// readValue decodes as the standard library does, except that it refuses a name given twice.
func readValue(d *json.Decoder) (any, error) {
	token, err := d.Token()
	if _, opens := token.(json.Delim); !opens {
		return token, err
	}
	object, list := map[string]any{}, []any{}
	for d.More() {
		value, err := readValue(d)
		if err != nil {
			return nil, err
		}
		if token == json.Delim('[') {
			list = append(list, value)
			continue
		}
		name, _ := value.(string)
		if _, twice := object[name]; twice {
			return nil, fmt.Errorf("%.40q is given twice", name)
		}
		if object[name], err = readValue(d); err != nil {
			return nil, err
		}
	}
	_, err = d.Token() // the closing bracket
	if token == json.Delim('[') {
		return list, err
	}
	return object, err
}

// find returns the recipe that tree is, or that it holds as a report or a list of reports.
func find(tree any) (found map[string]any, err error) {
	list, ok := tree.([]any)
	if !ok {
		list = []any{tree}
	}
	for _, item := range list {
		fields, _ := item.(map[string]any)
		if inner, ok := fields["recipe"].(map[string]any); ok {
			fields = inner
		}
		if fields[versionKey] == nil {
			continue
		}
		if found != nil && !reflect.DeepEqual(found, fields) {
			return nil, errors.New("it holds several different recipes: keep one")
		}
		found = fields
	}
	if found == nil {
		return nil, errNoRecipe
	}
	return found, nil
}

func recipeOf(fields map[string]any) (r Recipe, err error) {
	fields[versionKey] = version
	for _, part := range []string{"settings", "files"} {
		values, _ := fields[part].(map[string]any)
		for name, value := range values {
			switch value.(type) {
			case string, json.Number, bool: // people leave out the quotes
				values[name] = strings.TrimSpace(fmt.Sprint(value))
			default:
				return r, fmt.Errorf("the setting %.40q must be a word or a number", name)
			}
		}
	}
	err = convert(fields, &r)
	return r, err
}

func (r Recipe) settings() (s recon.Settings, err error) {
	s = recon.Settings{Task: strings.TrimSpace(r.Task), Values: map[string]string{}, Grids: map[string]*grid.Grid{}}
	if leavesNoiseOpen(s.Task, r.Settings) {
		s.Values[noiseSetting] = unnamedNoise
	}
	maps.Copy(s.Values, r.Settings)
	for _, name := range slices.Sorted(maps.Keys(r.Grids)) {
		if _, both := s.Values[name]; both {
			return s, fmt.Errorf(`%.40q is in both "settings" and "grids": keep one`, name)
		}
		if s.Grids[name], err = r.Grids[name].grid(); err != nil {
			return s, fmt.Errorf("the grid %.40q: %w", name, err)
		}
	}
	return s, nil
}

// convert refuses a field that it does not know, since a misspelt one would silently change the result.
func convert(fields map[string]any, r *Recipe) error {
	text, err := json.Marshal(fields)
	if err != nil {
		return err
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(r)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("%q cannot hold this %s: compare it with a saved recipe", wrong.Field, wrong.Value)
	} else if err != nil {
		return errors.New(strings.TrimPrefix(err.Error(), "json: "))
	}
	return nil
}
