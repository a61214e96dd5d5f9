#pragma once
// What the names of layers, linetypes, blocks and files mean, in the languages of CAD users.

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "wm/io/sheet.hpp"

namespace wm::io::detail {

/// The words of a name in lower case: `hidden`, `lines` for `HiddenLines_02`.
[[nodiscard]] std::vector<std::string> words_of(std::string_view name);

/// Whether the name has one of the terms, which are separated by spaces. A term is a whole word,
/// or with `*` at its end the start of one, or with `*` at its start any part of the name.
[[nodiscard]] bool mentions(std::string_view name, std::string_view terms);

/// The kind of line that a layer's name announces.
[[nodiscard]] std::optional<LineKind> kind_named_by_layer(std::string_view name);

/// The kind of line that a linetype's name announces.
[[nodiscard]] std::optional<LineKind> kind_named_by_linetype(std::string_view name);

/// The kind of line with this pattern: dashes positive, dots zero, gaps negative.
[[nodiscard]] LineKind kind_of_pattern(std::span<const double> pattern);

/// The same for a dash array of SVG or PDF: dashes and gaps in turn.
[[nodiscard]] LineKind kind_of_dashes(std::span<const double> dashes);

/// What a layer holds, if its name says that it is no part of a view: `dimensions`, say.
[[nodiscard]] std::optional<std::string_view> annotation_named_by_layer(std::string_view name);

/// The same for a block. Parts are often blocks, so only unmistakable names count.
[[nodiscard]] std::optional<std::string_view> annotation_named_by_block(std::string_view name);

/// Whether a layer's name says that it holds hatching.
[[nodiscard]] bool names_hatching(std::string_view name);

/// The one view that the name mentions: a standard name, or `side`.
[[nodiscard]] std::optional<std::string> view_mentioned_in(std::string_view name);

/// Whether any pattern matches the layer, or one of its `/`-separated parts.
[[nodiscard]] bool layer_matches(std::span<const std::string> patterns, std::string_view layer);

/// The linetype of the outline of a filled shape, which is a construction line.
inline constexpr std::string_view filled_linetype = "filled";

// What things that are set aside are called.
inline constexpr std::string_view aside_dimensions = "dimensions and leaders";
inline constexpr std::string_view aside_frame = "frame and title block";
inline constexpr std::string_view aside_text = "text";
inline constexpr std::string_view aside_notes = "notes and symbols";
inline constexpr std::string_view aside_centre_marks = "centre marks";
inline constexpr std::string_view aside_construction = "construction lines";
inline constexpr std::string_view aside_filled = "filled shapes";
inline constexpr std::string_view aside_images = "images";
inline constexpr std::string_view aside_pictorial = "pictorial views";

}  // namespace wm::io::detail
