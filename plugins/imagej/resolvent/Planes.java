package resolvent;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Roi;
import ij.io.FileSaver;
import ij.process.ImageProcessor;
import java.awt.Rectangle;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The pixels to work on, which travel to the program and back as a TIFF with the image's axes and voxel size. */
final class Planes {
    /** Pixels around a selection hold light that came from inside it. */
    private static final int MARGIN = 32;

    private final ImagePlus image;
    private final List<ImageProcessor> slices = new ArrayList<>();
    private final Roi selection;
    private final Rectangle area;

    Planes(ImagePlus image, boolean stack) throws IOException {
        this.image = image;
        for (int i = 1; i <= image.getStackSize(); i++) {
            if (stack || i == image.getCurrentSlice()) {
                slices.add(image.getStack().getProcessor(i));
            }
        }
        Rectangle whole = new Rectangle(image.getWidth(), image.getHeight());
        selection = image.getRoi() != null && image.getRoi().isArea() ? image.getRoi() : new Roi(whole);
        Rectangle grown = new Rectangle(selection.getBounds());
        if (!grown.intersects(whole)) {
            throw new IOException("The selection lies outside the image.");
        }
        grown.grow(MARGIN, MARGIN);
        area = grown.intersection(whole);
    }

    void save(File file) throws IOException {
        ImageStack stack = new ImageStack(area.width, area.height);
        for (ImageProcessor slice : slices) {
            slice.setRoi(area);
            boolean whole = area.width == slice.getWidth() && area.height == slice.getHeight();
            stack.addSlice(null, whole ? slice.getPixels() : slice.crop().getPixels()); // without its lookup table
        }
        ImagePlus copy = new ImagePlus("", stack);
        copy.setCalibration(image.getCalibration());
        if (slices.size() > 1) {
            copy.setDimensions(image.getNChannels(), image.getNSlices(), image.getNFrames());
        }
        if (!new FileSaver(copy).saveAsTiff(file.getPath())) {
            throw new IOException("The image could not be saved in " + file.getParent() + ".");
        }
    }

    void load(File file) throws IOException {
        ImagePlus result = IJ.openImage(file.getPath());
        if (result == null || result.getStackSize() != slices.size() || result.getBitDepth() != image.getBitDepth()
            || result.getWidth() != area.width || result.getHeight() != area.height) {
            throw new IOException("The result has another size or depth than the image, which is left as it was.");
        }
        Rectangle bounds = selection.getBounds();
        Rectangle inside = bounds.intersection(area);
        ImageProcessor mask = selection.getMask();
        for (int i = 0; i < slices.size(); i++) {
            ImageProcessor sharp = result.getStack().getProcessor(i + 1);
            for (int y = inside.y; y < inside.y + inside.height; y++) {
                for (int x = inside.x; x < inside.x + inside.width; x++) {
                    if (mask == null || mask.get(x - bounds.x, y - bounds.y) != 0) {
                        slices.get(i).set(x, y, sharp.get(x - area.x, y - area.y));
                    }
                }
            }
        }
    }
}
