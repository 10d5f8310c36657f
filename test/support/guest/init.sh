#!/bin/busybox sh
# The guest's first process. Its root is the host's, read-only, under a layer in memory that takes every write.
/bin/busybox mkdir -p /sbin /proc /host /layer /guest
/bin/busybox mount -t proc proc /proc
/bin/busybox --install -s /bin
for module in /modules/*; do insmod "$module"; done

share=trans=virtio,version=9p2000.L,msize=512000
mount -t 9p -o "$share,ro,cache=loose" host /host
mount -t tmpfs tmpfs /layer
mkdir /layer/upper /layer/work
mount -t overlay -o lowerdir=/host,upperdir=/layer/upper,workdir=/layer/work overlay /guest
mount -t proc proc /guest/proc
mount -t sysfs sysfs /guest/sys
mount -t devtmpfs devtmpfs /guest/dev
mount -t tmpfs tmpfs /guest/run
mkdir -p /guest/dev/pts /guest/dev/shm /guest/run/job
mount -t devpts devpts /guest/dev/pts
mount -t 9p -o "$share" job /guest/run/job
ip link set lo up

# The kernel loads some modules by itself, through this root's modprobe.
printf '#!/bin/sh\nexec chroot /guest /sbin/modprobe "$@"\n' >/sbin/modprobe
chmod +x /sbin/modprobe

chroot /guest /bin/sh /run/job/run.sh </guest/dev/null >/guest/run/job/output.txt 2>&1
poweroff -f
