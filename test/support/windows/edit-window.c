// A text box that fills the screen and prints the input that it gets, as a game or an editor would get it.
#include <stdio.h>
#include <windows.h>

static WNDPROC edit;

static LRESULT CALLBACK report(HWND window, UINT message, WPARAM w, LPARAM l) {
  static const char *clicks[] = {"left down", "left up",     "left down", "right down", "right up",
                                 "right down", "middle down", "middle up", "middle down"};
  if (message == WM_KEYDOWN || message == WM_SYSKEYDOWN || message == WM_KEYUP || message == WM_SYSKEYUP) {
    unsigned scan = (l >> 16 & 0xff) | (l >> 24 & 1 ? 0xe000 : 0);
    if (w != VK_PACKET) printf("key %x %s %x\n", scan, l >> 31 & 1 ? "up" : "down", (unsigned)w);
    return 0;
  }
  if (message >= WM_LBUTTONDOWN && message <= WM_MBUTTONDBLCLK) printf("mouse %s\n", clicks[message - WM_LBUTTONDOWN]);
  if (message >= WM_XBUTTONDOWN && message <= WM_XBUTTONDBLCLK)
    printf("mouse x%d %s\n", HIWORD(w), message == WM_XBUTTONUP ? "up" : "down");
  if (message == WM_MOUSEWHEEL) printf("mouse wheel %d\n", (short)HIWORD(w));
  if (message == WM_MOUSEHWHEEL) printf("mouse hwheel %d\n", (short)HIWORD(w));
  if (message == WM_MOUSEMOVE) printf("pointer %d %d\n", (short)LOWORD(l), (short)HIWORD(l));
  if (message >= WM_MOUSEFIRST && message <= WM_MOUSEHWHEEL) return 0;
  // A menu would take the keys that follow.
  if (message == WM_SYSCHAR || message == WM_CONTEXTMENU) return 0;
  LRESULT result = CallWindowProcW(edit, window, message, w, l);
  if (message == WM_CHAR) {
    static WCHAR text[4096];
    int length = GetWindowTextW(window, text, 4096);
    printf("text ");
    for (int i = 0; i < length; i++) printf("%04x", text[i]);
    printf("\n");
  }
  return result;
}

int main(void) {
  static char buffer[1 << 16];
  setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
  HWND window = CreateWindowW(L"EDIT", L"", WS_POPUP | WS_VISIBLE | ES_MULTILINE | ES_AUTOVSCROLL, 0, 0,
                              GetSystemMetrics(SM_CXSCREEN), GetSystemMetrics(SM_CYSCREEN), NULL, NULL, NULL, NULL);
  edit = (WNDPROC)SetWindowLongPtrW(window, GWLP_WNDPROC, (LONG_PTR)report);
  SetForegroundWindow(window);
  SetFocus(window);
  puts("ready");
  for (MSG message; fflush(stdout), GetMessageW(&message, NULL, 0, 0) > 0;) {
    TranslateMessage(&message);
    DispatchMessageW(&message);
  }
  return 0;
}
