#pragma once
// From a layout to views whose sides of the part are known.

#include <string>
#include <vector>

#include "sheet/alignment.hpp"
#include "sheet/layout.hpp"

namespace wm::io::detail {

/// One way to name the views.
struct Naming {
  std::vector<NamedView> views;
  std::string summary;
  std::string note;           ///< Completes `Found 3 views`.
  std::size_t conflicts = 0;  ///< How much on the sheet speaks against it.
  bool stated = false;        ///< Whether the sheet says so, in words or by its symbol.
  Angle angle = Angle::third;
};

/// Lines outside the views that may be an auxiliary view or a detail.
struct Spare {
  Omission omission;    ///< If they are neither.
  std::string warning;  ///< Likewise; may be empty.
  bool captioned = false;
};

/// The views of one layout, in each way to name them, and the rest of the sheet.
struct Proposal {
  std::vector<Naming> namings;  ///< The likeliest first.
  std::vector<Traces> slices;   ///< The removed sections of a turned part that has one view.
  std::vector<Omission> omissions;
  std::string summary;
  std::vector<Spare> spares;
};

/// Names the views of a layout that has one at least.
[[nodiscard]] Proposal propose(const Layout& layout, const SortedSheet& sheet,
                               const ReadOptions& options);

/// Takes the views from regions; `origin` says where those come from.
[[nodiscard]] Proposal propose(const std::vector<ViewRegion>& regions, const SortedSheet& sheet,
                               const std::string& origin);

/// Throws the InputError for a layout without views.
[[noreturn]] void explain_missing_views(const Layout& layout, const SortedSheet& sheet);

}  // namespace wm::io::detail
