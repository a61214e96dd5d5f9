#pragma once
/// \file
/// Reading and writing whole files safely.

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

/// Readers, sheet layout and writers.
namespace wm::io {

/// The size of the largest file that is read unless the caller says otherwise: 128 MiB.
inline constexpr std::size_t default_file_limit = std::size_t{128} << 20;

/// The bytes of a file, or of a pipe.
/// \throws InputError if it cannot be read; UnsupportedError if it has more than `limit` bytes.
[[nodiscard]] std::string read_file(const std::filesystem::path& path,
                                    std::size_t limit = default_file_limit);

/// Writes a file atomically: it holds either what it held before or all of `bytes`, even if the
/// process is killed. A device or pipe is written directly, and `/dev/stdout` or `/dev/fd/3` at
/// its present position. The folder must exist.
/// \throws OutputError naming the file and the cause.
void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace wm::io
