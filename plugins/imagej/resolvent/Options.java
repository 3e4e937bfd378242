package resolvent;

import ij.plugin.frame.Recorder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The settings of one run. A macro names them as the command line does: "psf=disc:4 refine stack". */
final class Options {
    private static final Pattern OPTION = Pattern.compile("([^\\s=]+)(?:=(?:\\[(.*?)\\](?=\\s|$)|(\\S*)))?");

    final Map<String, String> values = new LinkedHashMap<>();
    boolean stack;

    static Options parse(String macro) {
        Options options = new Options();
        for (Matcher m = OPTION.matcher(macro); m.find();) {
            options.values.put(m.group(1), m.group(2) != null ? m.group(2) : m.group(3) != null ? m.group(3) : "true");
        }
        options.stack = "true".equals(options.values.remove("stack"));
        return options;
    }

    void record() {
        if (!Recorder.record) {
            return;
        }
        values.forEach((name, value) -> Recorder.recordOption(name, value.replace("\\", "/")));
        if (stack) {
            Recorder.recordOption("stack");
        }
    }
}
