// Keeps the desktop alive between the programs of a test.
#include <stdio.h>
#include <windows.h>

int main(void) {
  GetDesktopWindow();
  puts("ready");
  fflush(stdout);
  Sleep(INFINITE);
}
