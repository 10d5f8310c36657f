/* game-window TITLE [CLASS]: an ordinary window. It takes the focus, or a new title, when desktop-poke asks. */
#include <stdio.h>
#include <windows.h>

static LRESULT CALLBACK procedure(HWND window, UINT message, WPARAM announce, LPARAM lparam) {
  if (message == WM_APP) {
    SetForegroundWindow(window);
    if (announce) NotifyWinEvent(EVENT_SYSTEM_FOREGROUND, window, OBJID_WINDOW, CHILDID_SELF);
  } else if (message == WM_APP + 1) {
    SetWindowTextW(window, L"Chapter \x4e8c");
    if (announce) NotifyWinEvent(EVENT_OBJECT_NAMECHANGE, window, OBJID_WINDOW, CHILDID_SELF);
  }
  return DefWindowProcW(window, message, announce, lparam);
}

int main(int argc, char **argv) {
  WCHAR title[99], name[99];
  WNDCLASSW class = {.lpfnWndProc = procedure, .lpszClassName = name};
  MSG message;
  MultiByteToWideChar(CP_ACP, 0, argv[1], -1, title, 99);
  MultiByteToWideChar(CP_ACP, 0, argc > 2 ? argv[2] : "Game", -1, name, 99);
  RegisterClassW(&class);
  CreateWindowW(name, title, WS_OVERLAPPEDWINDOW | WS_VISIBLE, 600, 400, 300, 200, 0, 0, 0, 0);
  puts("ready");
  fflush(stdout);
  while (GetMessageW(&message, 0, 0, 0) > 0) DispatchMessageW(&message);
}
