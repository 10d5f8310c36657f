// Makes a keyboard, reads the path of a remapper's output device from standard input, and then prints the
// microseconds that each of COUNT key changes takes to come out of it.
#include <fcntl.h>
#include <linux/uinput.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1e6 + t.tv_nsec / 1e3;
}

int main(int count, char **args) {
  int keyboard = open("/dev/uinput", O_WRONLY);
  struct uinput_setup setup = {{BUS_USB, 1, 1, 1}, "Bench keyboard"};
  ioctl(keyboard, UI_SET_EVBIT, EV_KEY);
  for (int key = 1; key < 58; key++) ioctl(keyboard, UI_SET_KEYBIT, key);
  ioctl(keyboard, UI_DEV_SETUP, &setup);
  ioctl(keyboard, UI_DEV_CREATE);
  char path[100];
  if (scanf("%99s", path) != 1) return 1;
  struct pollfd out = {open(path, O_RDONLY), POLLIN, 0};
  for (int i = 0; i < atoi(args[1]); i++) {
    struct input_event events[2] = {{.type = EV_KEY, .code = KEY_Q + i % 10, .value = i / 10 % 2 == 0}, {.type = EV_SYN}}, got[16];
    double start = now();
    if (write(keyboard, events, sizeof events) < 0 || poll(&out, 1, 20000) < 1 || read(out.fd, got, sizeof got) < 0) return 1;
    printf("%.1f\n", now() - start);
    usleep(5000);
  }
}
