// A daemon in Go, whose runtime has threads, timers and signals of its own. It broadcasts what it draws.
package main

import (
	"fmt"
	"math/rand/v2"
	"net"
	"runtime"
	"time"
)

func main() {
	socket, err := net.ListenUDP("udp4", &net.UDPAddr{Port: 6000})
	if err != nil {
		panic(err)
	}
	go func() {
		for range time.Tick(time.Minute) {
			runtime.GC()
			_, _ = socket.WriteToUDP(fmt.Append(nil, rand.Int()), &net.UDPAddr{IP: net.IPv4(10, 0, 255, 255), Port: 6000})
		}
	}()
	for text := make([]byte, 100); ; {
		n, from, _ := socket.ReadFromUDP(text)
		fmt.Printf("%s heard %s from %v\n", time.Now().Format(time.TimeOnly), text[:n], from.IP)
	}
}
