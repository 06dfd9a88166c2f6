// Does one thing that virtual time does not cover, named by its argument.
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>
#include <x86intrin.h>

int main(int count, char **args) {
	struct sockaddr_in to = {AF_INET, htons(7), {inet_addr("10.0.0.2")}};
	struct timespec now;
	sleep(1);
	if (!strcmp(args[1], "tcp")) connect(socket(AF_INET, SOCK_STREAM, 0), (struct sockaddr *)&to, sizeof to);
	if (!strcmp(args[1], "clock")) clock_gettime(99, &now);
	if (!strcmp(args[1], "uring")) syscall(SYS_io_uring_setup, 0, NULL);
	if (!strcmp(args[1], "counter")) {
		unsigned long long cycles = __rdtsc();
		sendto(socket(AF_INET, SOCK_DGRAM, 0), &cycles, sizeof cycles, 0, (struct sockaddr *)&to, sizeof to);
	}
	while (!strcmp(args[1], "spin")) {}
	pause();
}
