package resolvent;

import static java.nio.charset.StandardCharsets.UTF_8;

import ij.IJ;
import ij.Prefs;
import ij.gui.GenericDialog;
import ij.plugin.PlugIn;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The installed resolvent program. As a command, it asks where that is. */
public final class Program implements PlugIn {
    private static final String KEY = "resolvent.program";
    private static final Pattern PROGRESS = Pattern.compile("progress (\\d+)% (.*)");

    @Override
    public void run(String unused) {
        GenericDialog dialog = new GenericDialog("Resolvent Settings");
        dialog.addMessage("The path of the resolvent program, or its name if it is on the PATH.");
        dialog.addStringField("Program", path(), 40);
        dialog.showDialog();
        if (dialog.wasOKed()) {
            Prefs.set(KEY, dialog.getNextString().trim());
        }
    }

    private static String path() {
        InputStream installed = Program.class.getResourceAsStream("program.txt"); // `resolvent install` adds it
        return Prefs.get(KEY, installed == null ? "resolvent" : new java.util.Scanner(installed, "UTF-8").nextLine());
    }

    static String run(String... arguments) throws IOException {
        return run(UnaryOperator.identity(), Arrays.asList(arguments));
    }

    /** Returns what the program prints. Its notes pass through reword to the log, and Escape stops it. */
    static String run(UnaryOperator<String> reword, List<String> arguments) throws IOException {
        Process process = start(arguments);
        StringBuilder printed = new StringBuilder();
        List<String> notes = new ArrayList<>();
        Thread out = follow(process.getInputStream(), printed::append);
        Thread err = follow(process.getErrorStream(), line -> {
            Matcher progress = PROGRESS.matcher(line);
            if (progress.matches()) {
                IJ.showProgress(Integer.parseInt(progress.group(1)) / 100.0);
                IJ.showStatus("Resolvent: " + progress.group(2) + " (Esc cancels)");
            } else {
                notes.add(reword.apply(line));
            }
        });
        try {
            IJ.resetEscape();
            while (!process.waitFor(50, TimeUnit.MILLISECONDS)) {
                if (IJ.escapePressed()) {
                    process.destroyForcibly().waitFor();
                    throw new CancellationException();
                }
            }
            out.join();
            err.join();
        } catch (InterruptedException e) {
            process.destroyForcibly();
            throw new CancellationException();
        }
        if (process.exitValue() != 0) {
            throw new IOException(notes.isEmpty() ? path() + " ended with code " + process.exitValue() : String.join("\n", notes));
        }
        notes.forEach(IJ::log);
        IJ.showStatus("");
        return printed.toString();
    }

    private static Process start(List<String> arguments) throws IOException {
        List<String> command = new ArrayList<>(arguments);
        command.add(0, path());
        try {
            return new ProcessBuilder(command).start();
        } catch (IOException e) {
            throw new IOException("The program \"" + path() + "\" could not be started.\n"
                + "Install Resolvent, then set its path in Plugins > Resolvent > Resolvent Settings.", e);
        }
    }

    private static Thread follow(InputStream stream, Consumer<String> take) {
        Thread thread = new Thread(() -> {
            try (BufferedReader lines = new BufferedReader(new InputStreamReader(stream, UTF_8))) {
                for (String line; (line = lines.readLine()) != null;) {
                    take.accept(line);
                }
            } catch (IOException e) {
                // The stream of a cancelled program is closed under its reader.
            }
        });
        thread.start();
        return thread;
    }
}
