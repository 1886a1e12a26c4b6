/** The names that POSIX systems and C23 add to the library, and that ours lacks. */
import type { Dialect } from "../../dialect.js";

const SYSTEM_FAMILIES =
  /^(?:(?:pthread|sem|sched|shm|mq|aio|posix|timer|clock|epoll|inet|cnd|mtx|thrd|tss|atomic)_\w+|exec[lv]p?e?|dl(?:open|sym|close|error)|sete?[ug]id|[dejlmns]rand48|tc[gs]etattr|reg(?:comp|exec|error|free))$/;
const SYSTEM_NAMES = `a64l accept arc4random arc4random_uniform backtrace bind brk chown clearenv connect ctermid
  daemon duplocale ecvt environ fcvt flock fnmatch fork freeaddrinfo freelocale gcvt getaddrinfo getcontext
  gethostbyname gethostname getitimer getlogin getopt_long_only getpass getpwnam getpwuid getrandom getrlimit
  getrusage getsockname getsockopt getsubopt getw glob grantpt iconv iconv_open initstate ioctl j0 j1 jn l64a
  lcong48 lgamma_r listen makecontext mkfifo mktemp mremap newlocale nice on_exit pclose poll popen ptsname putenv
  putw recv recvfrom sbrk seed48 select send sendto setbuffer setcontext setitimer setpgrp setrlimit setsid
  setsockopt setstate shutdown sigaltstack sigsetjmp socket socketpair strcasecmp_l strcoll_l strerror_l strftime_l
  strlcat strlcpy strncasecmp_l strptime strtod_l strverscmp strxfrm_l swapcontext sync syscall syslog times ttyname
  uname unlockpt uselocale valloc vfork wait waitpid wcswidth wcwidth y0 y1 yn`;

const C23_FAMILIES =
  /^(?:mbrtoc8|c8rtomb|fe[gs]etmode|fesetexcept|fetestexceptflag|(?:a?(?:sin|cos|tan)pi|atan2pi|exp(?:2|10)m1|log(?:2|10)?p1|llogb|compoundn|pow[nr]|rootn|rsqrt|u?fromfpx?|next(?:up|down)|canonicalize|fm(?:ax|in)imum(?:_mag)?(?:_num)?|[fd](?:add|sub|mul|div|fma|sqrt))[fl]?)$/;

/** Whether real systems define this name, so that to use it when we lack it is unsupported rather than a link error. */
export function isSystemName(name: string, { year }: Dialect): boolean {
  if (year >= 2023 && C23_FAMILIES.test(name)) return true;
  return SYSTEM_FAMILIES.test(name) || SYSTEM_NAMES.split(/\s+/).includes(name);
}
