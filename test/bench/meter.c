// Writes lines at set times and logs what comes back, from outside the program being measured.
// In:  "<microseconds> <descriptor> <text>" for each line to write; descriptor -1 only waits.
// Out: "w <microseconds>" for each write, and "r <microseconds> <byte>" for each byte read from descriptor 3.
#define _GNU_SOURCE
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <time.h>
#include <unistd.h>

#define MOST 400000
static struct { double at; int fd; char text[32]; } plan[MOST];
static struct { double at; int byte; } seen[2 * MOST];

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1e6 + t.tv_nsec / 1e3;
}

int main(void) {
  int lines = 0, logged = 0;
  while (lines < MOST && scanf("%lf %d %30s", &plan[lines].at, &plan[lines].fd, plan[lines].text) == 3) strcat(plan[lines++].text, "\n");
  prctl(PR_SET_TIMERSLACK, 1);
  double start = now();
  for (int next = 0; next < lines;) {
    double wait = start + plan[next].at - now();
    if (wait < 0) wait = 0;
    struct timespec limit = {wait / 1e6, ((long)wait % 1000000) * 1000};
    struct pollfd out = {3, POLLIN, 0};
    unsigned char bytes[4096];
    if (ppoll(&out, 1, &limit, NULL) > 0) {
      int length = read(3, bytes, sizeof bytes);
      double at = now() - start;
      for (int i = 0; i < length && logged < MOST * 2 - lines; i++) seen[logged].at = at, seen[logged++].byte = bytes[i];
    } else {
      if (plan[next].fd >= 0) {
        seen[logged].at = now() - start, seen[logged++].byte = -1;
        if (write(plan[next].fd, plan[next].text, strlen(plan[next].text)) < 0) return 1;
      }
      next++;
    }
  }
  for (int i = 0; i < logged; i++) printf(seen[i].byte < 0 ? "w %.1f\n" : "r %.1f %d\n", seen[i].at, seen[i].byte);
}
