#pragma once
// The words that stage files use, each list in the order of what it names.

#include <array>
#include <string_view>

namespace wm::io::detail {

/// The `format` of each alternative of StageResult.
inline constexpr std::array<std::string_view, 6> stage_formats{"wm-clean-drawing",    "wm-skeleton",
                                                               "wm-pseudo-wireframe", "wm-faces",
                                                               "wm-blocks",           "wm-problem"};

/// The name of the file of each, without its extension.
inline constexpr std::array<std::string_view, 6> stage_stems{
    "0-drawing", "1-skeleton", "2-wireframe", "3-faces", "4-blocks", "5-problem"};

/// The values of Visibility.
inline constexpr std::array<std::string_view, 3> visibility_words{"visible", "hidden", "unstated"};

/// The values of DecisionProblem::Rule.
inline constexpr std::array<std::string_view, 3> rule_words{"free", "must-vanish", "must-exist"};

}  // namespace wm::io::detail
