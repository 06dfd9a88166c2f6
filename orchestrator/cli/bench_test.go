package cli

import (
	"os"
	"testing"
)

// BenchmarkRun covers all that `meshlab run` does, for profiles. MESHLAB_BENCH names another experiment.
func BenchmarkRun(b *testing.B) {
	files := map[string]string{}
	for _, name := range []string{"crowd-30", "grid-100", "grid-1024", "tcp-rooms-8", "n-rooms-4"} {
		files[name] = "../e2e/testdata/speed/" + name + ".yaml"
	}
	for _, name := range []string{"roma/single-flow", "alarm/speed", "hyacinth/selection"} {
		files[name] = "../../experiments/" + name + ".yaml"
	}
	if own := os.Getenv("MESHLAB_BENCH"); own != "" {
		files = map[string]string{"own": own}
	}
	for name, file := range files {
		b.Run(name, func(b *testing.B) {
			silence(b)
			for b.Loop() {
				cmd := runCommand()
				if cmd.SetArgs([]string{file, "--quick", "--jobs", "1", "--replace", "--out", b.TempDir()}); cmd.Execute() != nil {
					b.Fatal("the run failed")
				}
			}
		})
	}
}

func silence(b *testing.B) {
	nowhere, _ := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	out, errors := os.Stdout, os.Stderr
	os.Stdout, os.Stderr = nowhere, nowhere
	b.Cleanup(func() { os.Stdout, os.Stderr = out, errors })
}
