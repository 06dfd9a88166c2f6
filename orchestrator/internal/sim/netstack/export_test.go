package netstack

var Shortcut = &shortcut
