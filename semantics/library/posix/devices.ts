import { bits, constants, header, including, macros } from "../header-text.js";
import { systemPragma } from "../operating-system.js";
import { EVENTS, POLL_FUNCTIONS, SELECT_FUNCTIONS } from "./polling.js";

const SELECT =
  (): string => `${including("bits/types.h", "bits/struct_timeval.h", "bits/struct_timespec.h", "bits/sigset_t.h")}
#define FD_SETSIZE 1024
typedef struct { unsigned long fds_bits[FD_SETSIZE / __LONG_WIDTH__]; } fd_set;
#define __FD_WORD(descriptor, set) ((set)->fds_bits[(descriptor) / __LONG_WIDTH__])
#define __FD_BIT(descriptor) (1UL << (descriptor) % __LONG_WIDTH__)
#define FD_ZERO(set) ((void)__builtin_memset(set, 0, sizeof(fd_set)))
#define FD_SET(descriptor, set) ((void)(__FD_WORD(descriptor, set) |= __FD_BIT(descriptor)))
#define FD_CLR(descriptor, set) ((void)(__FD_WORD(descriptor, set) &= ~__FD_BIT(descriptor)))
#define FD_ISSET(descriptor, set) ((__FD_WORD(descriptor, set) & __FD_BIT(descriptor)) != 0)
int pselect(int, fd_set *, fd_set *, fd_set *, const struct timespec *, const sigset_t *);`;

const POLL = (): string => `${systemPragma("poll.h")}typedef unsigned long nfds_t;
struct pollfd { int fd; short events, revents; };
${macros(EVENTS)}`;

const TERMIOS = (): string => `#include <bits/types.h>
${systemPragma("termios.h")}
typedef unsigned tcflag_t;
typedef unsigned speed_t;
typedef unsigned char cc_t;
#define NCCS 32
struct termios { tcflag_t c_iflag, c_oflag, c_cflag, c_lflag; cc_t c_line, c_cc[NCCS]; speed_t c_ispeed, c_ospeed; };
${constants("V", "INTR QUIT ERASE KILL EOF TIME MIN _ START STOP SUSP EOL")}
${bits("", "IGNBRK BRKINT IGNPAR PARMRK INPCK ISTRIP INLCR IGNCR ICRNL _ IXON IXANY IXOFF")}
${bits("", "OPOST _ ONLCR OCRNL ONOCR ONLRET OFILL OFDEL")}
${constants("", "NL0 NL1=0400 NLDLY=0400 CR0=0 CR1=01000 CR2=02000 CR3=03000 CRDLY=03000 BS0=0 BS1=020000 BSDLY=020000")}
${constants("", "TAB0 TAB1=04000 TAB2=010000 TAB3=014000 TABDLY=014000 VT0=0 VT1=040000 VTDLY=040000")}
${bits("", "FF0=0 FF1=0100000 FFDLY=0100000 CS5=0 CS6=020 CS7 CS8=060 CSIZE=060 CSTOPB=0100 CREAD PARENB PARODD HUPCL CLOCAL")}
${bits("", "ISIG ICANON _ ECHO ECHOE ECHOK ECHONL NOFLSH TOSTOP IEXTEN=0100000")}
${constants("B", "0 50 75 110 134 150 200 300 600 1200 1800 2400 4800 9600 19200 38400 57600=010001 115200 230400")}
${constants("TC", "SANOW SADRAIN SAFLUSH IFLUSH=0 OFLUSH IOFLUSH OOFF=0 OON IOFF ION")}
speed_t cfgetispeed(const struct termios *);
speed_t cfgetospeed(const struct termios *);
int cfsetispeed(struct termios *, speed_t);
int cfsetospeed(struct termios *, speed_t);
int tcgetattr(int, struct termios *);
int tcsetattr(int, int, const struct termios *);
int tcdrain(int);
int tcflow(int, int);
int tcflush(int, int);
int tcsendbreak(int, int);
pid_t tcgetsid(int);`;

const IOCTL =
  (): string => `${systemPragma("sys/ioctl.h")}struct winsize { unsigned short ws_row, ws_col, ws_xpixel, ws_ypixel; };
${constants("", "TIOCGWINSZ=0x5413 TIOCSWINSZ FIONREAD=0x541b FIONBIO=0x5421")}
int ioctl(int, unsigned long, ...);`;

const STATVFS = (): string => `#include <sys/types.h>
struct statvfs {
  unsigned long f_bsize, f_frsize; fsblkcnt_t f_blocks, f_bfree, f_bavail; fsfilcnt_t f_files, f_ffree, f_favail;
  unsigned long f_fsid;
#if __SIZEOF_LONG__ == 4
  int __gap;
#endif
  unsigned long f_flag, f_namemax; int __room[6];
};
${bits("ST_", "RDONLY NOSUID")}
int statvfs(const char *, struct statvfs *);
int fstatvfs(int, struct statvfs *);`;

const ASYNCHRONOUS = (): string => `${including("sys/types.h", "bits/sigevent.h", "bits/struct_timespec.h")}
struct aiocb {
  int aio_fildes, aio_lio_opcode, aio_reqprio; volatile void *aio_buf; size_t aio_nbytes; struct sigevent aio_sigevent;
  void *__next; int __state[3]; ssize_t __result; off_t aio_offset; char __room[40 - sizeof(off_t)];
};
${constants("", "AIO_CANCELED AIO_NOTCANCELED AIO_ALLDONE LIO_READ=0 LIO_WRITE LIO_NOP LIO_WAIT=0 LIO_NOWAIT")}
int aio_read(struct aiocb *);
int aio_write(struct aiocb *);
int aio_cancel(int, struct aiocb *);
int aio_fsync(int, struct aiocb *);
int aio_error(const struct aiocb *);
ssize_t aio_return(struct aiocb *);
int aio_suspend(const struct aiocb *const *, int, const struct timespec *);
int lio_listio(int, struct aiocb *const *, int, struct sigevent *);`;

const SYSLOG =
  (): string => `${systemPragma("syslog.h")}${constants("LOG_", "EMERG ALERT CRIT ERR WARNING NOTICE INFO DEBUG")}
${bits("LOG_", "PID CONS ODELAY NDELAY NOWAIT PERROR")}
${constants("LOG_", "KERN USER=8 MAIL=16 DAEMON=24 AUTH=32 SYSLOG=40 LPR=48 NEWS=56 UUCP=64 CRON=72 AUTHPRIV=80")}
${constants("LOG_LOCAL", Array.from({ length: 8 }, (_, index) => `${index}=${128 + 8 * index}`).join(" "))}
#define LOG_MASK(priority) (1 << (priority))
#define LOG_UPTO(priority) ((2 << (priority)) - 1)
void openlog(const char *, int, int);
void closelog(void);
int setlogmask(int);
void syslog(int, const char *, ...);`;

export const DEVICE_HEADERS = [
  header("sys/select.h", SELECT, SELECT_FUNCTIONS),
  header("poll.h", POLL, POLL_FUNCTIONS),
  header("sys/poll.h", () => "#include <poll.h>"),
  header("sys/epoll.h", () => `#include <stdint.h>\n${systemPragma("sys/epoll.h")}`),
  header("termios.h", TERMIOS),
  header("sys/ioctl.h", IOCTL),
  header("sys/statvfs.h", STATVFS),
  header("aio.h", ASYNCHRONOUS),
  header("syslog.h", SYSLOG),
];
