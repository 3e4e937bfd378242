package resolvent;

import ij.ImagePlus;
import ij.gui.Roi;
import ij.process.ImageProcessor;
import java.awt.Rectangle;
import java.io.DataInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** The pixels to work on, which travel to the program and back as a float32 .npy file. */
final class Planes {
    static final String AXES = "frame,row,col,channel";
    /** Pixels around a selection hold light that came from inside it. */
    private static final int MARGIN = 32;

    private final List<ImageProcessor> slices = new ArrayList<>();
    private final Roi selection;
    private final Rectangle area;
    private final int channels;
    private final float white;
    private final ByteBuffer row;

    Planes(ImagePlus image, boolean stack) throws IOException {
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
        channels = image.getBitDepth() == 24 ? 3 : 1;
        white = image.getBitDepth() == 32 ? 1 : image.getBitDepth() == 16 ? 0xffff : 0xff;
        row = ByteBuffer.allocate(4 * channels * area.width).order(ByteOrder.LITTLE_ENDIAN);
    }

    void save(File file) throws IOException {
        String shape = slices.size() + ", " + area.height + ", " + area.width + ", " + channels;
        String header = String.format("%-117s\n", "{'descr': '<f4', 'fortran_order': False, 'shape': (" + shape + "), }");
        try (OutputStream out = new FileOutputStream(file)) {
            out.write(("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header).getBytes(StandardCharsets.ISO_8859_1));
            for (ImageProcessor slice : slices) {
                for (int y = area.y; y < area.y + area.height; y++) {
                    for (int i = 0; i < channels * area.width; i++) {
                        int x = area.x + i / channels;
                        row.putFloat(4 * i, (channels == 1 ? slice.getf(x, y) : slice.get(x, y) >> shift(i) & 0xff) / white);
                    }
                    out.write(row.array());
                }
            }
        }
    }

    void load(File file) throws IOException {
        Rectangle bounds = selection.getBounds();
        ImageProcessor mask = selection.getMask();
        try (DataInputStream in = new DataInputStream(new FileInputStream(file))) {
            in.skipBytes(8);
            int header = Short.reverseBytes(in.readShort());
            if (file.length() != 10 + header + (long) row.capacity() * area.height * slices.size()) {
                throw new IOException("The result has another size than the image, which is left as it was.");
            }
            in.skipBytes(header);
            for (ImageProcessor slice : slices) {
                for (int y = area.y; y < area.y + area.height; y++) {
                    in.readFully(row.array());
                    for (int i = 0; i < channels * area.width; i++) {
                        int x = area.x + i / channels;
                        if (bounds.contains(x, y) && (mask == null || mask.get(x - bounds.x, y - bounds.y) != 0)) {
                            set(slice, x, y, shift(i), row.getFloat(4 * i));
                        }
                    }
                }
            }
        }
    }

    /** Where the i-th sample of a row sits in its pixel. */
    private int shift(int i) {
        return channels == 1 ? 0 : 16 - 8 * (i % 3);
    }

    private void set(ImageProcessor slice, int x, int y, int shift, float value) {
        if (white == 1) {
            slice.setf(x, y, value);
            return;
        }
        int level = Math.round(white * Math.max(0, Math.min(1, value)));
        slice.set(x, y, slice.get(x, y) & ~((int) white << shift) | level << shift);
    }
}
