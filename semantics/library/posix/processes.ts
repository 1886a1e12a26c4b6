/** The headers of POSIX for processes, their users and what passes between them. Only `wait` and `waitpid` can be called. */
import { DEFAULT } from "../features.js";
import { bits, constants, header, including } from "../header-text.js";
import { systemPragma } from "../operating-system.js";
import { WAIT_FUNCTIONS } from "../processes/wait.js";

const WAIT = (): string => `${including("bits/types.h", "signal.h", "bits/wait_status.h")}
${systemPragma("sys/wait.h")}
#if ${DEFAULT}
#define WCOREDUMP(status) ((status) & 128)
#endif
#ifdef SA_SIGINFO
typedef enum { P_ALL, P_PID, P_PGID } idtype_t;
int waitid(idtype_t, id_t, siginfo_t *, int);
#endif`;

const RESOURCE = (): string => `${including("bits/types.h", "bits/struct_timeval.h")}
${systemPragma("sys/resource.h")}
typedef ino_t rlim_t;
struct rlimit { rlim_t rlim_cur, rlim_max; };
struct rusage {
  struct timeval ru_utime, ru_stime;
  long ru_maxrss, ru_ixrss, ru_idrss, ru_isrss, ru_minflt, ru_majflt, ru_nswap, ru_inblock, ru_oublock, ru_msgsnd,
    ru_msgrcv, ru_nsignals, ru_nvcsw, ru_nivcsw;
};
${constants("RLIMIT_", "CPU FSIZE DATA STACK CORE RSS NPROC NOFILE MEMLOCK AS")}
${constants("RLIM_", "INFINITY=((rlim_t)-1) SAVED_MAX=RLIM_INFINITY SAVED_CUR=RLIM_INFINITY")}
${constants("", "RUSAGE_CHILDREN=-1 RUSAGE_SELF PRIO_PROCESS=0 PRIO_PGRP PRIO_USER")}
int getpriority(int, id_t);
int setpriority(int, id_t, int);
int getrlimit(int, struct rlimit *);
int setrlimit(int, const struct rlimit *);
int getrusage(int, struct rusage *);`;

const SPAWN_SETTINGS = {
  flags: "short",
  pgroup: "pid_t",
  schedpolicy: "int",
  schedparam: "struct sched_param *",
  sigdefault: "sigset_t *",
  sigmask: "sigset_t *",
};

function spawnSetting([name, type]: readonly [string, string]): string {
  const [given, taken] = type.endsWith("*") ? [type, `const ${type}`] : [`${type} *`, type];
  return `int posix_spawnattr_get${name}(const posix_spawnattr_t *, ${given});\nint posix_spawnattr_set${name}(posix_spawnattr_t *, ${taken});`;
}

const SPAWN = (): string => `${including("sched.h", "sys/types.h", "bits/sigset_t.h")}
typedef struct { long __room[336 / sizeof(long)]; } posix_spawnattr_t;
typedef struct { void *__actions; int __room[18]; } posix_spawn_file_actions_t;
${bits("POSIX_SPAWN_", "RESETIDS SETPGROUP SETSIGDEF SETSIGMASK SETSCHEDPARAM SETSCHEDULER")}
${["", "p"].map((suffix) => `int posix_spawn${suffix}(pid_t *, const char *, const posix_spawn_file_actions_t *, const posix_spawnattr_t *, char *const *, char *const *);`).join("\n")}
${["attr", "_file_actions"].map((stem) => `int posix_spawn${stem}_init(posix_spawn${stem}_t *);\nint posix_spawn${stem}_destroy(posix_spawn${stem}_t *);`).join("\n")}
int posix_spawn_file_actions_addclose(posix_spawn_file_actions_t *, int);
int posix_spawn_file_actions_adddup2(posix_spawn_file_actions_t *, int, int);
int posix_spawn_file_actions_addopen(posix_spawn_file_actions_t *, int, const char *, int, mode_t);
${Object.entries(SPAWN_SETTINGS).map(spawnSetting).join("\n")}`;

/** The functions that look up a user or a group. */
function accounts(stem: string, tag: string, id: string): string {
  const record = `struct ${tag} *`;
  const lookups = [
    ["nam", "const char *"],
    [id, `${id}_t`],
  ].map(
    ([by, key]) =>
      `${record}get${stem}${by}(${key});\nint get${stem}${by}_r(${key}, ${record}, char *, size_t, ${record}*);`,
  );
  return `${lookups.join("\n")}\nvoid set${stem}ent(void);\n${record}get${stem}ent(void);\nvoid end${stem}ent(void);`;
}

/** Where a `time_t` has 32 bits, the kernel's structures keep room for its upper half. */
const times = (...names: string[]): string => `#if __SIZEOF_LONG__ == 4
  time_t ${names.map((name) => `${name}, __${name}_high`).join(", ")};
#else
  time_t ${names.join(", ")};
#endif`;

const IPC = (): string => `#include <sys/types.h>
${systemPragma("sys/ipc.h")}
struct ipc_perm { key_t __key; uid_t uid; gid_t gid; uid_t cuid; gid_t cgid; mode_t mode; int __sequence; long __room[2]; };
${constants("IPC_", "RMID SET STAT CREAT=01000 EXCL=02000 NOWAIT=04000 PRIVATE=0")}
key_t ftok(const char *, int);`;

const MESSAGES = (): string => `#include <sys/ipc.h>
typedef unsigned long msgqnum_t;
typedef unsigned long msglen_t;
struct msqid_ds {
  struct ipc_perm msg_perm;
${times("msg_stime", "msg_rtime", "msg_ctime")}
  unsigned long __bytes; msgqnum_t msg_qnum; msglen_t msg_qbytes; pid_t msg_lspid, msg_lrpid; long __room[2];
};
#define MSG_NOERROR 010000
int msgctl(int, int, struct msqid_ds *);
int msgget(key_t, int);
ssize_t msgrcv(int, void *, size_t, long, int);
int msgsnd(int, const void *, size_t, int);`;

const SEMAPHORE_SETS = (): string => `#include <sys/ipc.h>
struct semid_ds {
  struct ipc_perm sem_perm;
#ifdef __aarch64__
  time_t sem_otime, sem_ctime;
#else
  time_t sem_otime, __otime_high, sem_ctime, __ctime_high;
#endif
  unsigned long sem_nsems, __room[2];
};
struct sembuf { unsigned short sem_num; short sem_op, sem_flg; };
${constants("", "GETPID=11 GETVAL GETALL GETNCNT GETZCNT SETVAL SETALL SEM_UNDO=0x1000")}
int semctl(int, int, int, ...);
int semget(key_t, int, int);
int semop(int, struct sembuf *, size_t);`;

const SHARED_MEMORY = (): string => `#include <sys/ipc.h>
typedef unsigned long shmatt_t;
struct shmid_ds {
  struct ipc_perm shm_perm; size_t shm_segsz;
${times("shm_atime", "shm_dtime", "shm_ctime")}
  pid_t shm_cpid, shm_lpid; shmatt_t shm_nattch; long __room[2];
};
${constants("SHM", "_RDONLY=010000 _RND=020000 LBA=4096")}
void *shmat(int, const void *, int);
int shmctl(int, int, struct shmid_ds *);
int shmdt(const void *);
int shmget(key_t, size_t, int);`;

const QUEUES = (): string => `${including("fcntl.h", "sys/types.h", "bits/sigevent.h", "bits/struct_timespec.h")}
typedef int mqd_t;
struct mq_attr { long mq_flags, mq_maxmsg, mq_msgsize, mq_curmsgs, __room[4]; };
mqd_t mq_open(const char *, int, ...);
int mq_close(mqd_t);
int mq_unlink(const char *);
int mq_getattr(mqd_t, struct mq_attr *);
int mq_setattr(mqd_t, const struct mq_attr *, struct mq_attr *);
int mq_notify(mqd_t, const struct sigevent *);
ssize_t mq_receive(mqd_t, char *, size_t, unsigned *);
ssize_t mq_timedreceive(mqd_t, char *, size_t, unsigned *, const struct timespec *);
int mq_send(mqd_t, const char *, size_t, unsigned);
int mq_timedsend(mqd_t, const char *, size_t, unsigned, const struct timespec *);`;

const LOGINS = (): string => `#include <sys/time.h>
struct utmpx {
  short ut_type; pid_t ut_pid; char ut_line[32], ut_id[4], ut_user[32], ut_host[256]; short __exit[2];
#ifdef __aarch64__
  long ut_session; struct timeval ut_tv;
#else
  __INT32_TYPE__ ut_session; struct { __INT32_TYPE__ tv_sec, tv_usec; } ut_tv;
#endif
  __INT32_TYPE__ __room[9];
};
${constants("", "EMPTY _ BOOT_TIME NEW_TIME OLD_TIME INIT_PROCESS LOGIN_PROCESS USER_PROCESS DEAD_PROCESS")}
void setutxent(void);
struct utmpx *getutxent(void);
void endutxent(void);
${["getutxid", "getutxline", "pututxline"].map((name) => `struct utmpx *${name}(const struct utmpx *);`).join("\n")}`;

export const PROCESS_HEADERS = [
  header("sys/wait.h", WAIT, WAIT_FUNCTIONS),
  header("sys/resource.h", RESOURCE),
  header(
    "sys/times.h",
    () =>
      "#include <bits/time_t.h>\nstruct tms { clock_t tms_utime, tms_stime, tms_cutime, tms_cstime; };\nclock_t times(struct tms *);",
  ),
  header(
    "sys/utsname.h",
    () =>
      "struct utsname { char sysname[65], nodename[65], release[65], version[65], machine[65], __domain[65]; };\nint uname(struct utsname *);",
  ),
  header("ulimit.h", () => `${constants("UL_", "_ GETFSIZE SETFSIZE")}\nlong ulimit(int, ...);`),
  header("spawn.h", SPAWN),
  header(
    "pwd.h",
    () => `#include <bits/types.h>
struct passwd { char *pw_name, *pw_passwd; uid_t pw_uid; gid_t pw_gid; char *pw_gecos, *pw_dir, *pw_shell; };
${accounts("pw", "passwd", "uid")}`,
  ),
  header(
    "grp.h",
    () => `#include <bits/types.h>
struct group { char *gr_name, *gr_passwd; gid_t gr_gid; char **gr_mem; };
${accounts("gr", "group", "gid")}`,
  ),
  header("utmpx.h", LOGINS),
  header("sys/ipc.h", IPC),
  header("sys/msg.h", MESSAGES),
  header("sys/sem.h", SEMAPHORE_SETS),
  header("sys/shm.h", SHARED_MEMORY),
  header("mqueue.h", QUEUES),
];
