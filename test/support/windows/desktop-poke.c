/* desktop-poke send TITLE MESSAGE WPARAM ...: sends messages to the window with that title.
   desktop-poke find CLASS: prints where a visible window of that class is.
   desktop-poke taskbar: stands in for a restarted Explorer, and prints what Wine's shell32 sends it. */
#include <stdio.h>
#include <windows.h>
#include <shellapi.h>

struct icon {
  LONG window;
  UINT id, flags, callback;
  WCHAR tip[128];
  DWORD state, mask;
  WCHAR info[256];
  UINT version;
  WCHAR title[64];
};

static void print(const char *label, const WCHAR *text) {
  char utf8[999];
  WideCharToMultiByte(CP_UTF8, 0, text, -1, utf8, sizeof utf8, 0, 0);
  printf("%s %s\n", label, utf8);
}

static LRESULT CALLBACK taskbar(HWND window, UINT message, WPARAM wparam, LPARAM lparam) {
  static BOOL added;
  if (message != WM_COPYDATA) return DefWindowProcW(window, message, wparam, lparam);
  COPYDATASTRUCT *sent = (void *)lparam;
  struct icon *icon = sent->lpData;
  if (sent->dwData == NIM_ADD) added = puts("add") >= 0;
  if (!added) return FALSE;
  if (sent->dwData == NIM_DELETE) added = puts("delete") < 0;
  if (sent->dwData <= NIM_MODIFY && icon->flags & NIF_TIP) print("tip", icon->tip);
  if (icon->flags & NIF_INFO) print("title", icon->title), print("text", icon->info);
  fflush(stdout);
  return TRUE;
}

int main(int argc, char **argv) {
  if (!strcmp(argv[1], "send")) {
    HWND window = FindWindowA(0, argv[2]);
    for (int i = 3; i < argc; i += 2) SendMessageW(window, atoi(argv[i]), atoi(argv[i + 1]), 0);
    return !window;
  }
  if (!strcmp(argv[1], "find")) {
    RECT place;
    for (HWND window = 0; (window = FindWindowExA(0, window, argv[2], 0));)
      if (IsWindowVisible(window) && GetClientRect(window, &place)) {
        MapWindowPoints(window, 0, (POINT *)&place, 2);
        printf("%ld %ld\n", place.left, place.top);
      }
    return 0;
  }
  WNDCLASSW class = {.lpfnWndProc = taskbar, .lpszClassName = L"Shell_TrayWnd"};
  MSG message;
  RegisterClassW(&class);
  CreateWindowExW(WS_EX_TOPMOST, L"Shell_TrayWnd", 0, WS_POPUP, 0, 0, 0, 0, 0, 0, 0, 0);
  SendNotifyMessageW(HWND_BROADCAST, RegisterWindowMessageW(L"TaskbarCreated"), 0, 0);
  while (GetMessageW(&message, 0, 0, 0) > 0) DispatchMessageW(&message);
}
