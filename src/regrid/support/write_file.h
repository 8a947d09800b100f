#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace regrid {

/// Throws OutputError if `path` is one of `inputs`, by any name, or plainly cannot be written.
/// Call it before long work, so that a typing error does not cost the result.
void check_output_path(const std::string& path, const std::vector<std::string>& inputs);

using Sink = std::function<void(std::string_view)>;
/// Hands a file's content to a sink, piece by piece.
using Producer = std::function<void(const Sink&)>;

/// Replaces `path` in one step, or throws OutputError and leaves it as it was.
/// A device or a pipe is written to directly.
void write_file(const std::string& path, const Producer& produce);
void write_file(const std::string& path, std::string_view content);

/// To an open file descriptor; `path` is for the OutputError.
void write_all(int file, std::string_view content, const std::string& path);

}  // namespace regrid
