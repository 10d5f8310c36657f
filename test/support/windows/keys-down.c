// Prints the virtual key of every key and mouse button that is down.
#include <stdio.h>
#include <windows.h>

int main(void) {
  for (int key = 1; key < 255; key++)
    if (GetAsyncKeyState(key) & 0x8000) printf("%d\n", key);
  return 0;
}
