package counts
import ("testing";"resolvent/recon/internal/task")
func TestZZ(t *testing.T){ truth, k := cells(12, 40, 48), lopsided(5); shot := expose(truth, k)
for _,c:=range [][2]float32{{40,1},{150,1},{40,.2},{150,.2}}{ j:=jobFor(shot,k); j.Iterations=int(c[0]); j.Weight*=c[1]
r,o,_:=j.Run(t.Context(),task.Request{Reporter:task.NewReporter(nil)}); t.Log(c,o,j.Floor,snr(shot.Re,truth.Re),snr(r.Image.Re,truth.Re)); if c[0]==40&&c[1]==1{for z:=range 12{t.Log(truth.Plane(z,0)[24*48+28],r.Image.Plane(z,0)[24*48+28],snr(r.Image.Plane(z,0),truth.Plane(z,0)))}}}}
