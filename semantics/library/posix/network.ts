/** The headers of POSIX's networking. There is no network: of their functions, only those of byte order can be called. */
import type { IntegerType } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import { resultType } from "../arguments.js";
import { reversedBytes } from "../bits.js";
import { DEFAULT, readsOnly, WHEN_INCLUDED } from "../features.js";
import { bits, constants, header, including } from "../header-text.js";
import { type Call, define } from "../interface.js";
import { systemPragma } from "../operating-system.js";

/** The network's order is big-endian. */
function reorder(call: Call, value: Integer): Integer {
  return call.target.endian === "big" ? value : reversedBytes(value, (resultType(call) as IntegerType).width);
}

const FAMILIES = "UNSPEC UNIX LOCAL=1 INET INET6=10";

const SOCKET = (): string => `#include <bits/iovec.h>
${systemPragma("sys/socket.h")}
typedef __UINT32_TYPE__ socklen_t;
typedef unsigned short sa_family_t;
struct sockaddr { sa_family_t sa_family; char sa_data[14]; };
struct sockaddr_storage { sa_family_t ss_family; char __room[126 - sizeof(long)]; unsigned long __alignment; };
struct msghdr {
  void *msg_name; socklen_t msg_namelen; struct iovec *msg_iov; size_t msg_iovlen;
  void *msg_control; size_t msg_controllen; int msg_flags;
};
struct cmsghdr { size_t cmsg_len; int cmsg_level, cmsg_type; };
struct linger { int l_onoff, l_linger; };
${constants("AF_", FAMILIES)}
${constants("PF_", FAMILIES)}
${constants("SOCK_", "_ STREAM DGRAM RAW RDM SEQPACKET NONBLOCK=04000 CLOEXEC=02000000")}
${constants("SO_", "_ DEBUG REUSEADDR TYPE ERROR DONTROUTE BROADCAST SNDBUF RCVBUF KEEPALIVE OOBINLINE")}
${constants("SO_", "LINGER=13 _ REUSEPORT RCVLOWAT=18 SNDLOWAT RCVTIMEO SNDTIMEO ACCEPTCONN=30")}
${bits("MSG_", "OOB PEEK DONTROUTE CTRUNC _ TRUNC DONTWAIT EOR WAITALL NOSIGNAL=0x4000")}
${constants("", "SHUT_RD SHUT_WR SHUT_RDWR SOL_SOCKET=1 SCM_RIGHTS=1 SOMAXCONN=4096")}
#define __CMSG_ROUNDED(length) (((length) + sizeof(size_t) - 1) / sizeof(size_t) * sizeof(size_t))
#define CMSG_LEN(length) (sizeof(struct cmsghdr) + (length))
#define CMSG_SPACE(length) CMSG_LEN(__CMSG_ROUNDED(length))
#define CMSG_DATA(header) ((unsigned char *)(header) + sizeof(struct cmsghdr))
#define CMSG_FIRSTHDR(message) \\
  ((struct cmsghdr *)((message)->msg_controllen < sizeof(struct cmsghdr) ? 0 : (message)->msg_control))
#define CMSG_NXTHDR(message, header) __cmsg_nxthdr(message, header)
struct cmsghdr *__cmsg_nxthdr(struct msghdr *, struct cmsghdr *);
int socket(int, int, int);
int socketpair(int, int, int, int *);
int bind(int, const struct sockaddr *, socklen_t);
int connect(int, const struct sockaddr *, socklen_t);
int listen(int, int);
int accept(int, struct sockaddr *, socklen_t *);
int shutdown(int, int);
int sockatmark(int);
int getpeername(int, struct sockaddr *, socklen_t *);
int getsockname(int, struct sockaddr *, socklen_t *);
int getsockopt(int, int, int, void *, socklen_t *);
int setsockopt(int, int, int, const void *, socklen_t);
ssize_t recv(int, void *, size_t, int);
ssize_t recvfrom(int, void *, size_t, int, struct sockaddr *, socklen_t *);
ssize_t recvmsg(int, struct msghdr *, int);
ssize_t send(int, const void *, size_t, int);
ssize_t sendto(int, const void *, size_t, int, const struct sockaddr *, socklen_t);
ssize_t sendmsg(int, const struct msghdr *, int);`;

const MULTICAST_SCOPES = { NODELOCAL: 1, LINKLOCAL: 2, SITELOCAL: 5, ORGLOCAL: 8, GLOBAL: 14 };

const INTERNET = (): string => `${including("stdint.h", "sys/socket.h", "endian.h")}
${systemPragma("netinet/in.h")}
typedef uint16_t in_port_t;
typedef uint32_t in_addr_t;
struct in_addr { in_addr_t s_addr; };
struct in6_addr { union { uint8_t s6_addr[16]; uint16_t s6_addr16[8]; uint32_t s6_addr32[4]; }; };
struct sockaddr_in { sa_family_t sin_family; in_port_t sin_port; struct in_addr sin_addr; unsigned char sin_zero[8]; };
struct sockaddr_in6 {
  sa_family_t sin6_family; in_port_t sin6_port; uint32_t sin6_flowinfo; struct in6_addr sin6_addr; uint32_t sin6_scope_id;
};
struct ipv6_mreq { struct in6_addr ipv6mr_multiaddr; unsigned ipv6mr_interface; };
extern const struct in6_addr in6addr_any;
extern const struct in6_addr in6addr_loopback;
${constants("IPPROTO_", "IP ICMP TCP=6 UDP=17 IPV6=41 ICMPV6=58 RAW=255")}
${constants("IPV6_", "UNICAST_HOPS=16 MULTICAST_IF MULTICAST_HOPS MULTICAST_LOOP JOIN_GROUP LEAVE_GROUP V6ONLY=26")}
${constants("", "INET_ADDRSTRLEN=16 INET6_ADDRSTRLEN=46")}
${constants("INADDR_", "ANY=((in_addr_t)0) LOOPBACK=((in_addr_t)0x7f000001) BROADCAST=((in_addr_t)-1) NONE=((in_addr_t)-1)")}
#define IN6ADDR_ANY_INIT { { { 0 } } }
#define IN6ADDR_LOOPBACK_INIT { { { ${"0, ".repeat(15)}1 } } }
#define __IN6_BYTE(address, index) (((const struct in6_addr *)(address))->s6_addr[index])
#define __IN6_BEGINS(address, bytes) (__builtin_memcmp(address, bytes, sizeof bytes - 1) == 0)
#define __IN6_ZEROS "${"\\0".repeat(10)}"
#define IN6_IS_ADDR_UNSPECIFIED(a) __IN6_BEGINS(a, __IN6_ZEROS "\\0\\0\\0\\0\\0\\0")
#define IN6_IS_ADDR_LOOPBACK(a) __IN6_BEGINS(a, __IN6_ZEROS "\\0\\0\\0\\0\\0\\1")
#define IN6_IS_ADDR_V4MAPPED(a) __IN6_BEGINS(a, __IN6_ZEROS "\\377\\377")
#define IN6_IS_ADDR_V4COMPAT(a) \\
  (__IN6_BEGINS(a, __IN6_ZEROS "\\0\\0") && !IN6_IS_ADDR_UNSPECIFIED(a) && !IN6_IS_ADDR_LOOPBACK(a))
#define IN6_IS_ADDR_MULTICAST(a) (__IN6_BYTE(a, 0) == 255)
#define IN6_IS_ADDR_LINKLOCAL(a) (__IN6_BYTE(a, 0) == 254 && __IN6_BYTE(a, 1) >> 6 == 2)
#define IN6_IS_ADDR_SITELOCAL(a) (__IN6_BYTE(a, 0) == 254 && __IN6_BYTE(a, 1) >> 6 == 3)
${Object.entries(MULTICAST_SCOPES)
  .map(
    ([name, scope]) =>
      `#define IN6_IS_ADDR_MC_${name}(a) (IN6_IS_ADDR_MULTICAST(a) && __IN6_BYTE(a, 1) % 16 == ${scope})`,
  )
  .join("\n")}`;

const database = (kind: string): string =>
  `void set${kind}ent(int);\nstruct ${kind}ent *get${kind}ent(void);\nvoid end${kind}ent(void);`;

const NETDB = (): string => `#include <netinet/in.h>
${systemPragma("netdb.h")}
struct hostent { char *h_name, **h_aliases; int h_addrtype, h_length; char **h_addr_list; };
struct netent { char *n_name, **n_aliases; int n_addrtype; uint32_t n_net; };
struct protoent { char *p_name, **p_aliases; int p_proto; };
struct servent { char *s_name, **s_aliases; int s_port; char *s_proto; };
struct addrinfo {
  int ai_flags, ai_family, ai_socktype, ai_protocol; socklen_t ai_addrlen;
  struct sockaddr *ai_addr; char *ai_canonname; struct addrinfo *ai_next;
};
${bits("AI_", "PASSIVE CANONNAME NUMERICHOST V4MAPPED ALL ADDRCONFIG NUMERICSERV=0x400")}
${bits("NI_", "NUMERICHOST NUMERICSERV NOFQDN NAMEREQD DGRAM")}
${constants("EAI_", "OVERFLOW=-12 SYSTEM MEMORY _ SERVICE SOCKTYPE FAMILY _ FAIL AGAIN NONAME BADFLAGS")}
#define IPPORT_RESERVED 1024
#if ${DEFAULT}
${constants("", "NI_MAXHOST=1025 NI_MAXSERV=32 HOST_NOT_FOUND=1 TRY_AGAIN NO_RECOVERY NO_DATA h_addr=h_addr_list[0]")}
#endif
${["host", "net", "proto", "serv"].map(database).join("\n")}
struct hostent *gethostbyname(const char *);
struct netent *getnetbyname(const char *);
struct netent *getnetbyaddr(uint32_t, int);
struct protoent *getprotobyname(const char *);
struct protoent *getprotobynumber(int);
struct servent *getservbyname(const char *, const char *);
struct servent *getservbyport(int, const char *);
int getaddrinfo(const char *, const char *, const struct addrinfo *, struct addrinfo **);
void freeaddrinfo(struct addrinfo *);
const char *gai_strerror(int);
int getnameinfo(const struct sockaddr *, socklen_t, char *, socklen_t, char *, socklen_t, int);`;

export const NETWORK_HEADERS = [
  header("sys/socket.h", SOCKET),
  header(
    "sys/un.h",
    () => "#include <sys/socket.h>\nstruct sockaddr_un { sa_family_t sun_family; char sun_path[108]; };",
  ),
  header(
    "netinet/in.h",
    INTERNET,
    [
      "uint16_t htons(uint16_t)",
      "uint16_t ntohs(uint16_t)",
      "uint32_t htonl(uint32_t)",
      "uint32_t ntohl(uint32_t)",
    ].map((prototype) => define(prototype, reorder, readsOnly(WHEN_INCLUDED))),
  ),
  header(
    "netinet/tcp.h",
    () =>
      `#if ${DEFAULT}\n#include <sys/socket.h>\n#endif\n${systemPragma("netinet/tcp.h")}${constants("TCP_", "_ NODELAY MAXSEG CORK KEEPIDLE KEEPINTVL KEEPCNT")}`,
  ),
  header(
    "arpa/inet.h",
    () => `#include <netinet/in.h>
in_addr_t inet_addr(const char *);
char *inet_ntoa(struct in_addr);
const char *inet_ntop(int, const void *, char *, socklen_t);
int inet_pton(int, const char *, void *);`,
  ),
  header("netdb.h", NETDB),
  header(
    "net/if.h",
    () => `${systemPragma("net/if.h")}#define IF_NAMESIZE 16
struct if_nameindex { unsigned if_index; char *if_name; };
struct if_nameindex *if_nameindex(void);
void if_freenameindex(struct if_nameindex *);
char *if_indextoname(unsigned, char *);
unsigned if_nametoindex(const char *);`,
  ),
];
