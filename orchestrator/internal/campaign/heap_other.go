//go:build !linux

package campaign

func preferHugePages([]byte) {}
