# Debian with all that running and debugging need, for Windows and macOS. QEMU emulates, so the
# container needs no privileges. tools/setup picks the cross compiler on an ARM host.
FROM debian:13
COPY setup /tmp/setup
RUN sh /tmp/setup debug && apt-get install -y --no-install-recommends ca-certificates git sudo
RUN useradd --create-home --shell /bin/bash student && echo 'student ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/student
