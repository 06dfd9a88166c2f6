package scenario

// Runtime says what a lab's nodes are.
type Runtime string

// The runtimes.
const (
	Netns  Runtime = "netns"
	Docker Runtime = "docker"
)

var parseRuntime = oneOf("runtime", Netns, Docker)
