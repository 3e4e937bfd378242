package resolvent;

import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.Undo;
import ij.plugin.PlugIn;
import ij.plugin.frame.Recorder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;

/** Sharpens the open image, selection, stack or hyperstack in place, so that its calibration stays. */
public final class Deblur implements PlugIn {
    @Override
    public void run(String unused) {
        ImagePlus image = IJ.getImage();
        if (!image.lock()) {
            return;
        }
        try {
            if (image.getType() == ImagePlus.COLOR_256 || image.getStack().isVirtual()) {
                throw new IOException("Indexed colour and virtual stacks cannot be changed in place.\n"
                    + "Use Image > Type > RGB Color or Image > Duplicate first.");
            }
            String macro = Macro.getOptions();
            Options options = macro != null ? Options.parse(macro) : Form.ask(Program.run("list", "--json"), image.getStackSize() > 1);
            deblur(image, options);
            options.record();
        } catch (CancellationException e) {
            Recorder.setCommand(null);
            IJ.showStatus("Deblur was cancelled");
            Macro.abort();
        } catch (IOException e) {
            Recorder.setCommand(null);
            IJ.error("Resolvent", e.getMessage());
        } finally {
            IJ.showProgress(1.0);
            image.unlock();
        }
    }

    private static void deblur(ImagePlus image, Options options) throws IOException {
        Planes planes = new Planes(image, options.stack);
        File folder = Files.createTempDirectory("resolvent").toFile();
        try {
            File in = new File(folder, "image.tif");
            File out = new File(folder, "sharp.tif");
            planes.save(in);
            List<String> arguments = new ArrayList<>(Arrays.asList("deblur", in.getPath(), "-o", out.getPath(), "--progress"));
            options.values.forEach((name, value) -> arguments.add("--" + name + "=" + value));
            Program.run(line -> line.replace(in.getPath(), image.getTitle()), arguments);

            if (options.stack) {
                Undo.reset();
            } else {
                image.getProcessor().snapshot();
                Undo.setup(Undo.FILTER, image);
            }
            planes.load(out);
            image.changes = true;
            image.updateAndDraw();
        } finally {
            for (File file : folder.listFiles()) {
                file.delete();
            }
            folder.delete();
        }
    }
}
