package resolvent;

import java.io.IOException;
import java.io.StreamTokenizer;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** As much of JSON as the catalogue needs, since ImageJ comes without a reader. Numbers and booleans stay text. */
final class Json {
    private final Map<String, Json> members = new HashMap<>();
    private final List<Json> items = new ArrayList<>();
    private String text = "";

    String text(String key) {
        return members.getOrDefault(key, new Json()).text;
    }

    List<Json> list(String key) {
        return members.getOrDefault(key, new Json()).items;
    }

    static Json parse(String source) throws IOException {
        StreamTokenizer tokens = new StreamTokenizer(new StringReader(source));
        tokens.resetSyntax();
        tokens.whitespaceChars(0, ' ');
        tokens.wordChars('+', '9');
        tokens.wordChars('a', 'z');
        tokens.whitespaceChars(',', ',');
        tokens.whitespaceChars(':', ':');
        tokens.quoteChar('"');
        tokens.nextToken();
        return value(tokens);
    }

    private static Json value(StreamTokenizer tokens) throws IOException {
        Json value = new Json();
        if (tokens.ttype == '{') {
            while (tokens.nextToken() == '"') {
                String key = tokens.sval;
                tokens.nextToken();
                value.members.put(key, value(tokens));
            }
        } else if (tokens.ttype == '[') {
            while (tokens.nextToken() != ']') {
                value.items.add(value(tokens));
            }
        } else if (tokens.sval != null) {
            value.text = tokens.sval;
        } else {
            throw new IOException("The program's list of settings cannot be read. Is it Resolvent?");
        }
        return value;
    }
}
