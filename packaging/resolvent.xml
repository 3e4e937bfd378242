<?xml version="1.0" encoding="UTF-8"?>
<!-- The file types that the desktop does not know by itself. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-numpy-data">
    <comment>NumPy array</comment>
    <glob pattern="*.npy"/>
    <glob pattern="*.npz"/>
  </mime-type>
  <mime-type type="application/x-bart-cfl">
    <comment>BART array</comment>
    <glob pattern="*.cfl"/>
  </mime-type>
  <mime-type type="application/x-matlab-data">
    <comment>MATLAB data</comment>
    <glob pattern="*.mat"/>
  </mime-type>
  <mime-type type="application/x-ismrmrd">
    <comment>ISMRMRD raw data</comment>
    <glob pattern="*.mrd"/>
  </mime-type>
</mime-info>
