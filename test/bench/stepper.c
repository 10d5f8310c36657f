// Counts what a process's main thread does each time that it wakes, by running it one instruction at a time (x86-64).
// Usage: stepper PID CLOCK [TRACE]. It prints "ready", and then, for each wake that begins by reading a descriptor:
// "<instructions before the first write ends> <instructions in all> <each system call's number>...".
// It lets go on SIGTERM. TRACE gets every address, for a profile.
//
// Stepping is slow enough to pass for a stall, so the process must preload this same file, built with -DCLOCK, and
// have STEPPER_CLOCK naming CLOCK. Its time then stands still while it is stepped.
#define _GNU_SOURCE
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/user.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static volatile struct { long lost, stoppedAt; } *held;

static void share(const char *path) {
  int fd = open(path, O_RDWR | O_CREAT, 0600);
  if (ftruncate(fd, sizeof *held)) exit(1);
  held = mmap(NULL, sizeof *held, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
  close(fd);
}

#ifdef CLOCK
#include <dlfcn.h>

int clock_gettime(clockid_t id, struct timespec *t) {
  static int (*real)(clockid_t, struct timespec *);
  if (!real) real = dlsym(RTLD_NEXT, "clock_gettime"), share(getenv("STEPPER_CLOCK"));
  if (id != CLOCK_MONOTONIC && id != CLOCK_MONOTONIC_COARSE) return syscall(SYS_clock_gettime, id, t);
  if (!held->stoppedAt) real(CLOCK_MONOTONIC, t);
  long ns = (held->stoppedAt ?: t->tv_sec * 1000000000L + t->tv_nsec) - held->lost;
  *t = (struct timespec){ns / 1000000000L, ns % 1000000000L};
  return 0;
}

// The kernel's quick way starts again whenever the time ticks, and so may never finish while it is stepped.
int gettimeofday(void *t, void *zone) { return syscall(SYS_gettimeofday, t, zone); }
#else
static int pid;
static volatile int ending;
static struct user_regs_struct regs;

static long now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1000000000L + t.tv_nsec;
}

static void end(int signal) { ending = signal; }

// Gives the number of the system call that it has stopped in or just after, or -1.
static long go(int how) {
  int status;
  ptrace(how, pid, 0, 0);
  if (waitpid(pid, &status, 0) < 0 || !WIFSTOPPED(status)) exit(1);
  ptrace(PTRACE_GETREGS, pid, 0, &regs);
  return regs.orig_rax;
}

static int waits(long call) { return call == SYS_epoll_wait || call == SYS_epoll_pwait; }

static int isAboutToWait(void) {
  return waits(regs.rax) && (ptrace(PTRACE_PEEKTEXT, pid, regs.rip, 0) & 0xffff) == 0x050f;
}

int main(int count, char **args) {
  pid = atoi(args[1]);
  share(args[2]);
  FILE *trace = count > 3 ? fopen(args[3], "w") : NULL;
  signal(SIGTERM, end);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (ptrace(PTRACE_SEIZE, pid, 0, 0) || ptrace(PTRACE_INTERRUPT, pid, 0, 0) || waitpid(pid, NULL, 0) < 0) return 1;
  setlinebuf(stdout);
  puts("ready");
  while (!ending) {
    if (!waits(go(PTRACE_SYSCALL)) || (long)regs.rax <= 0) continue;
    held->stoppedAt = now();
    long steps = 0, written = 0, calls[100], made = 0;
    while (!isAboutToWait()) {
      if (trace) fprintf(trace, "%llx\n", regs.rip);
      long call = go(PTRACE_SINGLESTEP);
      steps++;
      if (call >= 0 && made < 100) calls[made++] = call;
      if (call == SYS_write && !written) written = steps;
    }
    held->lost += now() - held->stoppedAt;
    held->stoppedAt = 0;
    if (trace) fprintf(trace, "end %ld\n", written);
    if (!written || calls[0] != SYS_read) continue;
    printf("%ld %ld", written, steps);
    for (int i = 0; i < made; i++) printf(" %ld", calls[i]);
    puts("");
  }
  ptrace(PTRACE_DETACH, pid, 0, 0);
}
#endif
