import { chooseScreen, type Monitor, UserError } from 'inroad';
import { bytesAt, pointerIn } from '../helper/native.js';
import { type Box, boxFrom, type Picture, visiblePart } from '../helper/system.js';
import { boxOf, enumerate, gdi32, user32 } from './user32.js';

const SRCCOPY = 0x00cc0020;
const PW_RENDERFULLCONTENT = 2;
const MONITORINFO_BYTES = 40;

export function monitors(): Monitor[] {
  return enumerate(
    (callback) => user32.EnumDisplayMonitors(0, null, callback, 0),
    (monitor) => {
      const info = Int32Array.of(MONITORINFO_BYTES, 0, 0, 0, 0, 0, 0, 0, 0, 0);
      user32.GetMonitorInfoW(monitor, info);
      const [, left = 0, top = 0, right = 0, bottom = 0] = info;
      return { left, top, width: right - left, height: bottom - top, primary: info[9] === 1 };
    },
  );
}

function paint({ width, height }: Box, draw: (canvas: number, screen: number) => number): Picture | undefined {
  // BITMAPINFOHEADER: a negative height runs from the top; then one plane of 32 bits.
  const header = Int32Array.of(40, width, -height, 1 | (32 << 16), 0, 0, 0, 0, 0, 0);
  const bits = Buffer.alloc(8);
  const screen = user32.GetDC(0);
  const canvas = gdi32.CreateCompatibleDC(screen);
  const bitmap = gdi32.CreateDIBSection(screen, header, 0, bits, 0, 0);
  try {
    if (!bitmap || !gdi32.SelectObject(canvas, bitmap) || !draw(canvas, screen)) return undefined;
    gdi32.GdiFlush();
    return { width, height, pixels: bytesAt(pointerIn(bits), width * height * 4) };
  } finally {
    gdi32.DeleteDC(canvas);
    gdi32.DeleteObject(bitmap);
    user32.ReleaseDC(0, screen);
  }
}

export function captureArea(box: Box): Picture {
  const { x, y, width, height } = box;
  const picture = paint(box, (canvas, screen) => gdi32.BitBlt(canvas, 0, 0, width, height, screen, x, y, SRCCOPY));
  if (!picture) throw new UserError('Windows gave no picture of the screen. Unlock it, and close any security prompt.');
  return picture;
}

/** A window that may be covered is asked to draw itself. Some draw only black, and then the screen has to do. */
export function captureWindow(window: number, inFront: boolean): Picture {
  const box = boxOf(window);
  const shown = visiblePart(box, boxFrom(chooseScreen(monitors(), 'all') ?? { left: 0, top: 0, width: 0, height: 0 }));
  const drawn = inFront ? undefined : paint(box, (canvas) => user32.PrintWindow(window, canvas, PW_RENDERFULLCONTENT));
  return drawn?.pixels.some((byte, i) => byte !== 0 && i % 4 !== 3) ? drawn : captureArea(shown);
}
