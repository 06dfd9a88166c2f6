//go:build !linux

package doctor

import "context"

func examineLabs(context.Context, string) []Finding {
	const remedy = "they need Linux; a virtual machine or WSL 2 will do"
	return []Finding{{virtualDaemons, false, remedy}, {"labs and the real clock", false, remedy}}
}
