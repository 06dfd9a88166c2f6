// Checks what a program may expect of time, waits and signals. It passes under the real clock too:
// calls UNIT SLACK, in milliseconds, waits for multiples of UNIT and allows each to take SLACK longer.
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <spawn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <sys/times.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static long unit, slack;
static double began;
static volatile sig_atomic_t rung;

#define must(holds) do { if (!(holds)) { printf("FAILED line %d at %.1f ms, errno %d: %s\n", __LINE__, now() - began, errno, #holds); exit(1); } } while (0)
// Each step starts where the last has ended.
#define took(units) do { double t = now() - began; must(t >= (units) * unit && t <= (units) * unit + slack); began = now(); } while (0)

static double on(clockid_t id) { struct timespec t; clock_gettime(id, &t); return t.tv_sec * 1e3 + t.tv_nsec / 1e6; }
static double now(void) { return on(CLOCK_MONOTONIC); }
static struct timespec span(double units) { long ms = units * unit; return (struct timespec){ms / 1000, ms % 1000 * 1000000}; }
static struct timeval coarse(double units) { struct timespec t = span(units); return (struct timeval){t.tv_sec, t.tv_nsec / 1000}; }
static void rest(double units) { struct timespec t = span(units); nanosleep(&t, NULL); }
static struct timespec ahead(clockid_t id, double units) {
	struct timespec t, more = span(units);
	clock_gettime(id, &t);
	long parts = t.tv_nsec + more.tv_nsec;
	return (struct timespec){t.tv_sec + more.tv_sec + parts / 1000000000, parts % 1000000000};
}
static void ring(int signal) { rung++; }
static void handle(int signal, int flags) { sigaction(signal, &(struct sigaction){.sa_handler = ring, .sa_flags = flags}, NULL); }
static sigset_t block(int signal) { sigset_t s; sigemptyset(&s); sigaddset(&s, signal); sigprocmask(SIG_BLOCK, &s, NULL); return s; }
static void wake_in(double units) { setitimer(ITIMER_REAL, &(struct itimerval){.it_value = coarse(units)}, NULL); }

static void clocks(void) {
	struct timeval day; struct timespec called; struct tms ignored;
	double wall = on(CLOCK_REALTIME), boot = on(CLOCK_BOOTTIME), raw = on(CLOCK_MONOTONIC_RAW);
	clock_t ticks = times(&ignored);
	rest(2); took(2);
	gettimeofday(&day, NULL); syscall(SYS_clock_gettime, CLOCK_REALTIME, &called);
	double passed[] = {on(CLOCK_REALTIME) - wall, on(CLOCK_BOOTTIME) - boot, on(CLOCK_MONOTONIC_RAW) - raw, day.tv_sec * 1e3 + day.tv_usec / 1e3 - wall,
		called.tv_sec * 1e3 + called.tv_nsec / 1e6 - wall, (times(&ignored) - ticks) * 10.0};
	for (int i = 0; i < 6; i++) must(passed[i] > 2 * unit - 11 && passed[i] < 2 * unit + 11 + slack);
	must(labs(time(NULL) - day.tv_sec) <= 1);
	for (double until = now() + 30; now() < until;) {}
	must(write(1, "", 0) == 0);
}

static void sleeps(void) {
	struct timespec until = ahead(CLOCK_REALTIME, 1), left, three = span(3);
	clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, &until, NULL); took(1);
	handle(SIGALRM, SA_RESTART); wake_in(1);
	must(nanosleep(&three, &left) == -1 && errno == EINTR && rung == 1); took(1);
	must(labs(left.tv_sec * 1000 + left.tv_nsec / 1000000 - 2 * unit) <= slack);
	must(nanosleep(&(struct timespec){0, -1}, NULL) == -1 && errno == EINVAL);
}

static void waits(void) {
	int ends[2], epoll = epoll_create1(0); fd_set set; struct timeval limit = coarse(1); struct epoll_event event = {EPOLLIN, {.u64 = 7}};
	must(pipe(ends) == 0);
	FD_ZERO(&set); FD_SET(ends[0], &set);
	must(select(ends[0] + 1, &set, NULL, NULL, &limit) == 0 && !FD_ISSET(ends[0], &set) && limit.tv_sec + limit.tv_usec == 0); took(1);
	struct pollfd p[] = {{ends[0], POLLIN}, {-1, POLLIN}};
	must(poll(p, 2, unit) == 0); took(1);
	epoll_ctl(epoll, EPOLL_CTL_ADD, ends[0], &event);
	must(epoll_wait(epoll, &event, 1, unit) == 0); took(1);
	if (fork() == 0) { rest(1); _exit(write(ends[1], "x", 1)); }
	must(epoll_wait(epoll, &event, 1, -1) == 1 && event.data.u64 == 7); took(1);
	close(ends[1]); wait(NULL);
	must(poll(p, 2, -1) == 1 && p[0].revents == (POLLIN | POLLHUP));
	close(ends[0]);
	must(poll(p, 1, -1) == 1 && p[0].revents == POLLNVAL);
}

static void reads(void) {
	int pair[2], udp = socket(AF_INET, SOCK_DGRAM, 0); char c; struct timeval limit = coarse(1);
	setsockopt(udp, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit);
	must(recv(udp, &c, 1, 0) == -1 && errno == EAGAIN); took(1);
	socketpair(AF_UNIX, SOCK_STREAM, 0, pair);
	handle(SIGALRM, 0); wake_in(1);
	must(read(pair[0], &c, 1) == -1 && errno == EINTR); took(1);
	if (fork() == 0) { rest(2); _exit(0); }
	close(pair[1]); handle(SIGALRM, SA_RESTART); wake_in(1);
	must(read(pair[0], &c, 1) == 0 && rung == 2); took(2);
}

static void long_writes(void) {
	static char data[1 << 20]; int ends[2], status;
	must(pipe(ends) == 0);
	if (fork() == 0) {
		long total = 0, sum = 0;
		close(ends[1]); rest(1);
		for (long n; (n = read(ends[0], data, 50000)) > 0; total += n) for (int i = 0; i < n; i++) sum += data[i] != (char)((total + i) % 251);
		_exit(total != sizeof data || sum != 0);
	}
	for (int i = 0; i < sizeof data; i++) data[i] = i % 251;
	must(write(ends[1], data, sizeof data) == sizeof data);
	close(ends[1]); wait(&status);
	must(status == 0 && now() - began >= unit);
}

static void alarms(void) {
	struct itimerval left;
	handle(SIGALRM, 0);
	must(alarm(100) == 0 && alarm(0) == 100);
	setitimer(ITIMER_REAL, &(struct itimerval){coarse(1), coarse(2)}, NULL);
	while (rung < 3) pause();
	took(4);
	getitimer(ITIMER_REAL, &left);
	must(labs(left.it_value.tv_sec * 1000 + left.it_value.tv_usec / 1000 - unit) <= slack);
}

static sem_t posted;
static void post(union sigval value) { rung = value.sival_int; sem_post(&posted); }

static void posix_timers(void) {
	timer_t timer; siginfo_t info; sigset_t set = block(SIGRTMIN);
	timer_create(CLOCK_REALTIME, &(struct sigevent){.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGRTMIN, .sigev_value.sival_int = 5}, &timer);
	timer_settime(timer, TIMER_ABSTIME, &(struct itimerspec){span(1), ahead(CLOCK_REALTIME, 1)}, NULL);
	rest(3.5);
	must(sigwaitinfo(&set, &info) == SIGRTMIN && info.si_code == SI_TIMER && info.si_value.sival_int == 5 && timer_getoverrun(timer) == 2); took(3.5);
	timer_delete(timer);
	struct timespec one = span(1);
	must(sigtimedwait(&set, NULL, &one) == -1 && errno == EAGAIN); took(1);
	sem_init(&posted, 0, 0);
	timer_create(CLOCK_MONOTONIC, &(struct sigevent){.sigev_notify = SIGEV_THREAD, .sigev_notify_function = post, .sigev_value.sival_int = 9}, &timer);
	timer_settime(timer, 0, &(struct itimerspec){.it_value = span(1)}, NULL);
	must(sem_wait(&posted) == 0 && rung == 9); took(1);
}

static void timer_files(void) {
	uint64_t count; struct itimerspec left; struct epoll_event event = {EPOLLIN};
	int first = timerfd_create(CLOCK_REALTIME, 0), epoll = epoll_create1(0);
	timerfd_settime(first, TFD_TIMER_ABSTIME, &(struct itimerspec){span(1), ahead(CLOCK_REALTIME, 2)}, NULL);
	int fd = dup(first);
	close(first); rest(4.5);
	must(read(fd, &count, 8) == 8 && count == 3);
	epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &event);
	must(epoll_wait(epoll, &event, 1, -1) == 1); took(5);
	timerfd_gettime(fd, &left);
	must(left.it_interval.tv_sec == span(1).tv_sec && left.it_interval.tv_nsec == span(1).tv_nsec);
	close(fd);
	must(epoll_wait(epoll, &event, 1, 2 * unit) == 0); took(2);
}

static void masks(void) {
	sigset_t none; struct signalfd_siginfo info; struct epoll_event event = {EPOLLIN, {.u64 = 3}};
	sigemptyset(&none); handle(SIGALRM, SA_RESTART);
	sigset_t set = block(SIGALRM);
	wake_in(1); rest(2); must(rung == 0); took(2);
	must(sigsuspend(&none) == -1 && rung == 1); took(0);
	wake_in(1); must(ppoll(NULL, 0, NULL, &none) == -1 && errno == EINTR && rung == 2); took(1);
	wake_in(1); must(pselect(0, NULL, NULL, NULL, NULL, &none) == -1 && errno == EINTR && rung == 3); took(1);
	int fd = signalfd(-1, &set, 0), epoll = epoll_create1(0);
	wake_in(1); must(read(fd, &info, sizeof info) == sizeof info && info.ssi_signo == SIGALRM); took(1);
	epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &event);
	wake_in(1); must(epoll_wait(epoll, &event, 1, -1) == 1 && event.data.u64 == 3); took(1);
}

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static int turn;

static void *take_turn(void *number) {
	pthread_mutex_lock(&lock);
	while (turn != (long)number) pthread_cond_wait(&changed, &lock);
	rest(1); turn++;
	pthread_cond_broadcast(&changed); pthread_mutex_unlock(&lock);
	return number;
}
static void *wait_for_good(void *fd) { uint64_t n; return (void *)read((long)fd, &n, 8); }

static void threads(void) {
	pthread_t all[3]; void *result;
	for (long i = 2; i >= 0; i--) pthread_create(&all[i], NULL, take_turn, (void *)i);
	for (long i = 0; i < 3; i++) must(pthread_join(all[i], &result) == 0 && result == (void *)i);
	took(3);
	struct timespec until = ahead(CLOCK_REALTIME, 1);
	pthread_mutex_lock(&lock);
	must(pthread_cond_timedwait(&changed, &lock, &until) == ETIMEDOUT); took(1);
	pthread_create(&all[0], NULL, wait_for_good, (void *)(long)eventfd(0, 0));
	rest(1);
	must(setgid(getgid()) == 0); // this signals every thread
	pthread_cancel(all[0]);
	must(pthread_join(all[0], &result) == 0 && result == PTHREAD_CANCELED); took(1);
}

static void children(void) {
	int status; pid_t child; char command[64]; siginfo_t info;
	handle(SIGCHLD, SA_RESTART);
	if ((child = fork()) == 0) for (;;) pause();
	snprintf(command, sizeof command, "sleep %f | cat; exit 3", unit / 1e3);
	must(WEXITSTATUS(system(command)) == 3); took(1);
	must(waitpid(child, &status, WNOHANG) == 0);
	kill(child, SIGTERM);
	must(waitid(P_PID, child, &info, WEXITED) == 0 && info.si_status == SIGTERM);
	must(posix_spawn(&child, "/no/such/file", NULL, NULL, (char *[]){"x", NULL}, NULL) == ENOENT);
	if (fork() == 0) { close(2); rest(1); abort(); }
	must(wait(&status) > 0 && WTERMSIG(status) == SIGABRT); took(1);
	must(wait(NULL) == -1 && errno == ECHILD);
}

static void stops(void) {
	sem_t *shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	sem_init(shared, 1, 0);
	pid_t child = fork();
	if (child == 0) { rest(2); sem_post(shared); _exit(0); }
	rest(1); kill(child, SIGSTOP); rest(2);
	must(sem_trywait(shared) == -1);
	kill(child, SIGCONT); sem_wait(shared); took(3);
}

// chance prints what should follow the seed.
static void chance(void) {
	uint64_t drawn, device; struct sockaddr_in at = {AF_INET, htons(9), {htonl(INADDR_LOOPBACK)}}; socklen_t size = sizeof at; char uuid[40] = "";
	int udp = socket(AF_INET, SOCK_DGRAM, 0);
	must(getrandom(&drawn, 8, 0) == 8 && read(open("/dev/urandom", O_RDONLY), &device, 8) == 8 && read(open("/proc/sys/kernel/random/uuid", O_RDONLY), uuid, 36) == 36);
	must(connect(udp, (struct sockaddr *)&at, size) == 0 && getsockname(udp, (struct sockaddr *)&at, &size) == 0);
	printf("chance: %lx %lx %s %lx %x %d %d %ld\n", drawn, device, uuid, *(uint64_t *)getauxval(AT_RANDOM), arc4random(), getpid(), ntohs(at.sin_port), time(NULL));
}

int main(int count, char **args) {
	static const struct { const char *name; void (*check)(void); } checks[] = {
		{"clocks", clocks}, {"sleeps", sleeps}, {"waits", waits}, {"reads", reads}, {"long writes", long_writes}, {"alarms", alarms}, {"posix timers", posix_timers},
		{"timer files", timer_files}, {"masks", masks}, {"threads", threads}, {"children", children}, {"stops", stops}, {"chance", chance},
	};
	int failed = 0;
	unit = atol(args[1]), slack = atol(args[2]);
	setlinebuf(stdout);
	for (int i = 0; i < sizeof checks / sizeof *checks; i++) {
		int status;
		if (fork() == 0) { began = now(); checks[i].check(); exit(0); }
		wait(&status);
		printf("%s: %s\n", checks[i].name, status == 0 ? "ok" : "FAILED");
		failed |= status;
	}
	puts("all checked");
	return failed != 0;
}
