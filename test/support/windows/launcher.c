/* A game launcher made of standard Win32 controls. It prints a line for everything that is done to it. */
#define UNICODE
#include <windows.h>
#include <commctrl.h>
#include <stdio.h>

static HWND window;

static HWND add(const WCHAR *class, const WCHAR *text, DWORD style, int height) {
  static int count;
  count++;
  return CreateWindowW(class, text, WS_CHILD | WS_VISIBLE | style, 10, 24 * count, 200, height, window,
                       (HMENU)(INT_PTR)(100 + count), NULL, NULL);
}

static LRESULT CALLBACK handle(HWND self, UINT message, WPARAM word, LPARAM detail) {
  HWND control = (HWND)detail;
  WCHAR class[32], text[64];
  if (message == WM_HSCROLL && LOWORD(word) == TB_THUMBPOSITION) printf("slid to %d\n", HIWORD(word));
  if (message == WM_COMMAND && GetClassNameW(control, class, 32) && GetDlgCtrlID(control) == LOWORD(word)) {
    GetWindowTextW(control, text, 64);
    if (class[0] == 'B') printf("pressed %ls %d\n", text, (int)SendMessageW(control, BM_GETCHECK, 0, 0));
    if (class[0] == 'E' && HIWORD(word) == EN_CHANGE) printf("typed %ls\n", text);
    if (class[0] == 'C' && HIWORD(word) == CBN_SELCHANGE) printf("chose %ls\n", text);
    if (class[0] == 'L' && HIWORD(word) == LBN_SELCHANGE) printf("row %d\n", (int)SendMessageW(control, LB_GETCURSEL, 0, 0));
  }
  fflush(stdout);
  return DefWindowProcW(self, message, word, detail);
}

int main(void) {
  InitCommonControls();
  RegisterClassW(&(WNDCLASSW){.lpfnWndProc = handle, .lpszClassName = L"Main", .hbrBackground = CreateSolidBrush(0x804020)});
  window = CreateWindowW(L"Main", L"Game Launcher", WS_POPUP | WS_VISIBLE, 800, 200, 400, 400, NULL, NULL, NULL, NULL);
  add(L"Button", L"&Play", 0, 22);
  add(L"Button", L"Update", WS_DISABLED, 22);
  add(L"Button", L"Subtitles", BS_AUTOCHECKBOX, 22);
  add(L"Static", L"Player &name:", 0, 22);
  add(L"Edit", L"", 0, 22);
  add(L"Static", L"Volume", 0, 22);
  add(TRACKBAR_CLASSW, L"", 0, 22);
  add(L"Static", L"Quality", 0, 22);
  HWND quality = add(L"ComboBox", L"", CBS_DROPDOWNLIST, 80);
  add(L"Static", L"Saves", 0, 22);
  HWND saves = add(L"ListBox", L"", LBS_NOTIFY, 60);
  for (int i = 0; i < 2; i++) {
    SendMessageW(quality, CB_ADDSTRING, 0, (LPARAM)(i ? L"High" : L"Low"));
    SendMessageW(saves, LB_ADDSTRING, 0, (LPARAM)(i ? L"Second" : L"First"));
  }
  puts("ready");
  fflush(stdout);
  for (MSG message; GetMessageW(&message, NULL, 0, 0);) DispatchMessageW(&message);
}
