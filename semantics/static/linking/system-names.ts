/** The names that POSIX systems and C23 add to the library. */
import type { Dialect } from "../../dialect.js";

const SYSTEM_FAMILIES =
  /^(?:(?:pthread|sem|sched|shm|mq|aio|posix|timer|clock|epoll|inet|cnd|mtx|thrd|tss|atomic)_\w+|exec[lv]p?e?|dl(?:open|sym|close|error)|(?:hton|ntoh)[ls]|[gs]ete?[ug]id|[dejlmns]rand48|tc[gs]etattr|reg(?:comp|exec|error|free))$/;
const SYSTEM_NAMES = `_exit _longjmp _setjmp accept access alarm asprintf backtrace basename bind brk call_once chdir chmod
  chown close closedir connect creat daemon dirname dprintf dup dup2 environ err errx fcntl fdopen fileno flock flockfile
  fmemopen fnmatch fork freeaddrinfo fseeko fstat fsync ftello ftruncate funlockfile getaddrinfo getcontext getcwd getdelim
  gethostbyname gethostname getitimer getlogin getopt getopt_long getopt_long_only getpagesize getpid getppid getpwnam getpwuid getrandom
  getrlimit getrusage getsockname getsockopt gettimeofday glob gmtime_r iconv iconv_open ioctl isatty kill link listen
  localtime_r lseek lstat madvise makecontext memalign mkdir mkdtemp mkfifo mkstemp mmap mprotect mremap msync munmap
  nanosleep nice open open_memstream openat opendir optarg opterr optind optopt pause pclose pipe poll popen pread putenv
  pwrite random read readdir readlink readv realpath recv recvfrom rmdir sbrk select send sendto setcontext setenv
  setitimer setrlimit setsid setsockopt shutdown sigaction sigaddset sigaltstack sigemptyset sigfillset siglongjmp
  sigprocmask sigsetjmp sleep socket socketpair srandom stat strptime strsep strsignal swapcontext symlink sync syscall
  sysconf syslog timegm times truncate ttyname tzset umask uname unlink unsetenv usleep utime valloc vasprintf vfork wait
  waitpid write writev
  arc4random arc4random_uniform clearenv ecvt fcvt gcvt getpass getsubopt getw initstate j0 j1 jn lgamma_r mktemp on_exit
  putw setbuffer setstate strlcat strlcpy strverscmp wcswidth wcwidth y0 y1 yn
  a64l l64a ctermid duplocale freelocale newlocale uselocale grantpt lcong48 seed48 ptsname unlockpt setpgrp strcoll_l
  strerror_l strxfrm_l strcasecmp_l strncasecmp_l strftime_l strtod_l`;

const C23_FAMILIES =
  /^(?:mbrtoc8|c8rtomb|fe[gs]etmode|fesetexcept|fetestexceptflag|(?:a?(?:sin|cos|tan)pi|atan2pi|exp(?:2|10)m1|log(?:2|10)?p1|llogb|compoundn|pow[nr]|rootn|rsqrt|u?fromfpx?|next(?:up|down)|canonicalize|fm(?:ax|in)imum(?:_mag)?(?:_num)?|[fd](?:add|sub|mul|div|fma|sqrt))[fl]?)$/;

/** Whether real systems define this name, so that to use it when we lack it is unsupported rather than a link error. */
export function isSystemName(name: string, { year }: Dialect): boolean {
  if (year >= 2023 && C23_FAMILIES.test(name)) return true;
  return SYSTEM_FAMILIES.test(name) || SYSTEM_NAMES.split(/\s+/).includes(name);
}
