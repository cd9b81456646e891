#include "cli/bench/process.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <system_error>

#include "cli/exit_code.h"

namespace loosen::cli::bench {
namespace {

[[noreturn]] void become(const std::string& program, std::vector<std::string>& words, int output,
                         [[maybe_unused]] std::size_t megabytes, pid_t parent) {
  // In a group of its own it does not see Ctrl-C, which would make a search pass an early result
  // off as final.
  setpgid(0, 0);
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  if (getppid() != parent) _exit(1);
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(output, STDOUT_FILENO);
  dup2(output, STDERR_FILENO);
  // A sanitizer reserves terabytes.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
  const rlimit memory{megabytes << 20U, megabytes << 20U};
  if (megabytes > 0) setrlimit(RLIMIT_DATA, &memory);
#endif
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  execvp(program.c_str(), arguments.data());
  const std::string message = "cannot start " + words[0] + ": " + std::strerror(errno) + "\n";
  _exit(write(STDERR_FILENO, message.data(), message.size()) < 0 ? 126 : 127);
}

}  // namespace

Process::Process(const std::string& program, std::vector<std::string> words,
                 std::size_t megabytes) {
  std::array<int, 2> ends{};
  const pid_t parent = getpid();
  if (pipe2(ends.data(), O_CLOEXEC) != 0 || (id_ = fork()) < 0)
    throw UsageError(std::string("cannot start a process: ") + std::strerror(errno));
  if (id_ == 0) become(program, words, ends[1], megabytes, parent);
  close(ends[1]);
  descriptor_ = ends[0];
}

Process::~Process() {
  if (id_ > 0) {
    kill();
    wait();
  }
  close(descriptor_);
}

bool Process::read() {
  std::array<char, 4096> buffer{};
  const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
  if (count > 0) output_.append(buffer.data(), count);
  if (output_.size() > most_output_bytes) output_.erase(0, output_.size() - most_output_bytes);
  return count > 0 || (count < 0 && errno == EINTR);
}

void Process::kill() const {
  ::kill(id_, SIGKILL);
}

Process::Ending Process::wait() {
  int status = 0;
  rusage usage{};
  while (wait4(id_, &status, 0, &usage) < 0 && errno == EINTR) {
  }
  id_ = 0;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 0, WIFSIGNALED(status) ? WTERMSIG(status) : 0,
          static_cast<double>(usage.ru_maxrss) / 1024};
}

std::string own_program() {
  std::error_code error;
  const std::filesystem::path path = std::filesystem::read_symlink(running_image, error);
  return error ? "loosen" : path.string();
}

void name_this_process([[maybe_unused]] const char* name) {
#ifdef __linux__
  prctl(PR_SET_NAME, name);
#endif
}

}  // namespace loosen::cli::bench
