//go:build !noheic

package notices

import _ "embed"

// Prominent is what the LGPL requires to be shown at first sight.
const Prominent = "HEIC pictures are decoded by libheif and libde265, © struktur AG and Dirk Farin, under the GNU Lesser General Public License, version 3."

//go:embed heic.txt
var heic string
