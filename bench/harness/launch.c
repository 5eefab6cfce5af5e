// launch SECONDS OUTPUT PROGRAM [ARGUMENT...] runs a program once and prints
// "wall-seconds cpu-seconds peak-kilobytes exit-status stopped".
//
// Python cannot do this itself: a child's peak memory starts at its parent's, and Python's own delays are as long as
// most of the runs.
#define _DEFAULT_SOURCE  // NOLINT(bugprone-reserved-identifier): asks the C library for wait4
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char** environ;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static double seconds(struct timeval time) { return (double)time.tv_sec + 1e-6 * (double)time.tv_usec; }

static int endsWithin(double limit, const sigset_t* signals) {
  const struct timespec wait = {(time_t)limit, (long)(1e9 * (limit - (double)(time_t)limit))};
  return sigtimedwait(signals, NULL, &wait) == SIGCHLD;
}

// In a group of its own, so that its children can be stopped with it.
static int start(pid_t* child, int output, char** command) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
  return posix_spawn(child, command[0], &files, &attributes, command, environ);
}

int main(int count, char** arguments) {
  const int output = count < 4 ? -1 : open(arguments[2], O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);
  if (output < 0) {
    fputs("usage: launch SECONDS WRITABLE-FILE PROGRAM [ARGUMENT...]\n", stderr);
    return 2;
  }
  const double limit = strtod(arguments[1], NULL);
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGCHLD);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  sigprocmask(SIG_BLOCK, &signals, NULL);

  pid_t child = 0;
  const double began = now();
  if (start(&child, output, arguments + 3) != 0) {
    fprintf(stderr, "cannot run %s\n", arguments[3]);
    return 1;
  }
  const int stopped = !endsWithin(limit, &signals);
  const double wall = now() - began;
  if (stopped) {
    // First the signal that lets it remove its temporary files.
    kill(-child, SIGINT);
    endsWithin(0.2, &signals);
    kill(-child, SIGKILL);
  }
  int status = 0;
  struct rusage usage;
  if (wait4(child, &status, 0, &usage) != child) return 1;
  printf("%.7f %.6f %ld %d %d\n", wall, seconds(usage.ru_utime) + seconds(usage.ru_stime), usage.ru_maxrss,
         WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), stopped);
  return 0;
}
