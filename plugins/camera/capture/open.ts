import { DeviceError } from 'inroad';
import type { Camera } from './camera.js';
import { openMotionJpeg } from './motion-jpeg.js';
import * as windows from './source-reader.js';
import * as linux from './v4l2.js';

function onWindows(): boolean {
  if (process.platform === 'win32' || process.platform === 'linux') return process.platform === 'win32';
  throw new DeviceError('failed', 'Inroad reads cameras only on Windows and Linux. Choose another device.');
}

export function cameraNames(): string[] {
  const cameras = onWindows() ? windows.listCameras() : linux.listCameras();
  return [...new Set(cameras.map(({ name }) => name))];
}

/** Throws a DeviceError. */
export function openSource({ name, video }: { readonly name?: string; readonly video?: string }): Camera {
  if (video === undefined) return onWindows() ? windows.openCamera(name) : linux.openCamera(name);
  return !/\.mjpe?g$/i.test(video) && onWindows() ? windows.openVideo(video) : openMotionJpeg(video);
}
