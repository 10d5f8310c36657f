// The floor for a serial router: reads "K:0101" lines from one port and writes a byte to another for each change.
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

int main(int count, char **paths) {
  int in = open(paths[1], O_RDONLY | O_NOCTTY), out = open(paths[2], O_WRONLY | O_NOCTTY), column = 0, length;
  char bytes[4096], last[64];
  memset(last, '1', sizeof last);
  while ((length = read(in, bytes, sizeof bytes)) > 0) {
    for (int i = 0; i < length; i++) {
      column = bytes[i] == '\n' ? 0 : (column + 1) % 64;
      if (column < 3 || bytes[i] == last[column]) continue;
      last[column] = bytes[i];
      unsigned char change = column - 3 + (bytes[i] == '0' ? 128 : 0);
      if (write(out, &change, 1) < 0) return 1;
    }
  }
}
