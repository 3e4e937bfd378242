package resolvent;

import ij.gui.GenericDialog;
import java.awt.Checkbox;
import java.awt.Choice;
import java.awt.TextField;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The dialog, made from the installed program's catalogue. Its controls are read directly, or ImageJ would record their labels. */
final class Form {
    /** What each control showed the last time, by its label. */
    private static final Map<String, String> LAST = new HashMap<>();

    private final GenericDialog dialog = new GenericDialog("Deblur");
    private final Map<String, Supplier<String>> shown = new HashMap<>();
    private final Map<String, Supplier<String>> values = new LinkedHashMap<>();

    static Options ask(String catalogue, boolean isStack) throws IOException {
        Form form = new Form();
        for (Json task : Json.parse(catalogue).list("tasks")) {
            if (task.text("name").equals("deblur")) {
                task.list("params").stream().filter(p -> !p.text("advanced").equals("true")).forEach(form::add);
            }
        }
        Supplier<String> stack = isStack ? form.tick("All slices", "true") : () -> "false";
        form.dialog.showDialog();
        if (form.dialog.wasCanceled()) {
            throw new CancellationException();
        }
        form.shown.forEach((label, text) -> LAST.put(label, text.get()));
        Options options = new Options();
        form.values.forEach((name, value) -> options.values.put(name, value.get()));
        options.stack = stack.get().equals("true");
        return options;
    }

    private void add(Json param) {
        String name = param.text("name");
        switch (param.text("kind")) {
            case "choice":
                Choice menu = menu(param);
                values.put(name, () -> param.list("choices").get(menu.getSelectedIndex()).text("name"));
                break;
            case "spec":
                values.put(name, spec(param));
                break;
            case "switch":
                values.put(name, tick(param.text("title"), param.text("default")));
                break;
            case "number":
            case "integer":
                values.put(name, field(param.text("title"), param.text("default"), 8)::getText);
                break;
            default: // a region is the selection's job
        }
    }

    /** A menu of families and a file, with the fields of the chosen one open to typing. */
    private Supplier<String> spec(Json param) {
        List<Json> families = param.list("choices");
        Choice menu = menu(param, "From a file");
        List<List<TextField>> fields = new ArrayList<>();
        Map<String, TextField> shared = new HashMap<>();
        for (Json family : families) { // advanced numbers come last, and may be left out
            fields.add(family.list("params").stream().filter(p -> !p.text("advanced").equals("true"))
                .map(p -> shared.computeIfAbsent(p.text("title"), title -> field(title, p.text("default"), 8))).collect(Collectors.toList()));
        }
        fields.add(Collections.singletonList(field("File", "", 24)));
        Runnable enable = () -> fields.forEach(own -> own.forEach(field -> field.setEditable(fields.get(menu.getSelectedIndex()).contains(field))));
        menu.addItemListener(event -> enable.run());
        enable.run();
        return () -> {
            int i = menu.getSelectedIndex();
            String typed = fields.get(i).stream().map(field -> field.getText().trim()).collect(Collectors.joining(","));
            return i == families.size() ? typed : families.get(i).text("name") + (fields.get(i).isEmpty() ? "" : ":" + typed);
        };
    }

    private Choice menu(Json param, String... further) {
        String label = param.text("title");
        List<String> titles = new ArrayList<>();
        String initial = "";
        for (Json choice : param.list("choices")) {
            titles.add(choice.text("title"));
            initial = choice.text("name").equals(param.text("default")) ? choice.text("title") : initial;
        }
        Collections.addAll(titles, further);
        dialog.addChoice(label, titles.toArray(new String[0]), LAST.getOrDefault(label, initial));
        Choice menu = (Choice) dialog.getChoices().lastElement();
        shown.put(label, menu::getSelectedItem);
        return menu;
    }

    private TextField field(String label, String initial, int columns) {
        dialog.addStringField(label, LAST.getOrDefault(label, initial), columns);
        TextField field = (TextField) dialog.getStringFields().lastElement();
        shown.put(label, field::getText);
        return field;
    }

    private Supplier<String> tick(String label, String initial) {
        dialog.addCheckbox(label, LAST.getOrDefault(label, initial).equals("true"));
        Checkbox box = (Checkbox) dialog.getCheckboxes().lastElement();
        shown.put(label, () -> String.valueOf(box.getState()));
        return shown.get(label);
    }
}
