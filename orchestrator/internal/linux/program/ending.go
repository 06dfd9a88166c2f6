package program

import (
	"errors"
	"fmt"
	"strings"
	"time"
)

// Grace is how long a program has between the signal that asks it to end, and SIGKILL.
const Grace = 2 * time.Second

// Nickname returns how messages call a user's command.
func Nickname(command []string) string {
	return fmt.Sprintf("%.60q", strings.TrimPrefix(strings.Join(command, " "), "sh -c "))
}

// Obituary says how a program has ended. The cause is nil if that was with success.
func Obituary(name string, cause error, lastLine string) error {
	if cause == nil {
		cause = errors.New("exit status 0")
	}
	if lastLine != "" {
		return fmt.Errorf("%s ended (%w); its last line was %.200q", name, cause, lastLine)
	}
	return fmt.Errorf("%s ended (%w)", name, cause)
}
