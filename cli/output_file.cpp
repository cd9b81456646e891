#include "cli/output_file.h"

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <system_error>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/exit_code.h"

namespace loosen::cli {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const std::string& name, int error) {
  throw CannotWrite(name + ": cannot write: " + std::strerror(error));
}

using Producer = std::function<void(const output::Sink&)>;

void write_all(int descriptor, const std::string& name, const Producer& produce) {
  produce([&](std::string_view text) {
    while (!text.empty()) {
      const ssize_t written = write(descriptor, text.data(), text.size());
      if (written < 0 && errno != EINTR) fail(name, errno);
      if (written > 0) text.remove_prefix(written);
    }
  });
}

void write_and_close(int descriptor, const std::string& name, const Producer& produce) {
  try {
    write_all(descriptor, name, produce);
  } catch (...) {
    close(descriptor);
    throw;
  }
  if (close(descriptor) != 0) fail(name, errno);
}

bool same_file(const struct stat& one, const struct stat& other) {
  return one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

/// A link stays a link: its target is what gets replaced.
fs::path without_links(fs::path path) {
  constexpr int most_links = 40;
  std::error_code error;
  for (int hops = 0; hops < most_links && fs::is_symlink(path, error); ++hops)
    path = path.parent_path() / fs::read_symlink(path);
  return path;
}

}  // namespace

void check_output(const std::string& path, const std::vector<std::string>& inputs) {
  if (path == "-") return;
  if (path.empty()) throw UsageError("the output's name is empty");
  struct stat target {};
  if (stat(path.c_str(), &target) != 0) {
    if (errno != ENOENT || access((without_links(path).parent_path() / ".").c_str(), W_OK) != 0)
      fail(path, errno);
    return;
  }
  if (S_ISDIR(target.st_mode)) fail(path, EISDIR);
  if (access(path.c_str(), W_OK) != 0) fail(path, errno);
  for (const std::string& input : inputs) {
    struct stat source {};
    const bool found =
        (input == "-" ? fstat(STDIN_FILENO, &source) : stat(input.c_str(), &source)) == 0;
    if (found && S_ISREG(target.st_mode) && same_file(source, target)) {
      throw UsageError(path + ": the output would overwrite an input; choose another name");
    }
  }
}

void write_output(const std::string& path, std::string_view text) {
  stream_output(path, [&](const output::Sink& sink) { sink(text); });
}

void append_output(const std::string& path, std::string_view text) {
  const int descriptor = open(path.c_str(), O_WRONLY | O_APPEND | O_DSYNC | O_CLOEXEC);
  if (descriptor < 0) fail(path, errno);
  write_and_close(descriptor, path, [&](const output::Sink& sink) { sink(text); });
}

void stream_output(const std::string& path, const Producer& produce) {
  if (path == "-" || path == "/dev/stdout") {
    write_all(STDOUT_FILENO, "standard output", produce);
    return;
  }
  struct stat existing {};
  const bool exists = stat(path.c_str(), &existing) == 0;
  if (exists && !S_ISREG(existing.st_mode)) {
    const int descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor < 0) fail(path, errno);
    write_and_close(descriptor, path, produce);
    return;
  }
  const fs::path target = without_links(path);
  std::string temporary = (target.parent_path() / ".loosen-XXXXXX").string();
  const int descriptor = mkostemp(temporary.data(), O_CLOEXEC);
  if (descriptor < 0) fail(path, errno);
  const mode_t mask = umask(0);
  umask(mask);
  fchmod(descriptor, exists ? existing.st_mode & 0777U : 0666U & ~mask);
  try {
    write_and_close(descriptor, path, produce);
    if (rename(temporary.c_str(), target.c_str()) != 0) fail(path, errno);
  } catch (...) {
    unlink(temporary.c_str());
    throw;
  }
}

}  // namespace loosen::cli
