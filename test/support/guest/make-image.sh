#!/bin/sh
# Usage: make-image.sh INIT INITRAMFS. Unpacks Debian's kernel into ./kernel and builds an initramfs for it.
set -eu
PATH=$PATH:/usr/sbin:/sbin
[ -e "$2" ] && exit
rm -rf work
mkdir work

download() {
  package=$(apt-cache depends linux-image-amd64 | sed -n 's/.*Depends: //p' | head -n 1)
  [ -n "$package" ] && (cd work && apt-get -qq download "$package")
}

if [ ! -d kernel ]; then
  download || { apt-get -qq update && download; }
  dpkg-deb -x work/*.deb work/kernel
  [ -d work/kernel/lib ] || ln -s usr/lib work/kernel/lib
  depmod -b work/kernel "$(ls work/kernel/lib/modules)"
  mv work/kernel/boot/vmlinuz-* work/kernel/vmlinuz
  mv work/kernel kernel
fi

mkdir -p work/initramfs/bin work/initramfs/modules
cp /bin/busybox work/initramfs/bin/
install -m 755 "$1" work/initramfs/init
# Numbered, so that init can load them in order.
modprobe -d kernel -S "$(ls kernel/lib/modules)" -a --show-depends virtio_pci 9pnet_virtio 9p overlay |
  awk '$1 == "insmod" && !seen[$2]++ { print 100 + NR, $2 }' |
  while read -r order file; do cp "$file" "work/initramfs/modules/$order-${file##*/}"; done
(cd work/initramfs && find . | cpio -o -H newc --quiet) >work/image
mv work/image "$2"
rm -rf work
