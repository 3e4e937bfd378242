package deblur

import "resolvent/recon/internal/param"

var varyParams []param.Param

var outputs = []param.Entry{{Name: "psf", Title: "PSF", Help: "The blur that was undone."}}
