#include "formats/dxf/objects.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace wm::io::detail {
namespace {

// The owner comes after any reactors.
std::string owner_of(const Record& record) {
  const std::vector<Record> pointers = record.before(100).runs(330);
  return lower(pointers.empty() ? record.text(330) : pointers.back().text(330));
}

// Two matrices of three rows and four columns end the record. The first leads into the block.
BlockClip read_clip(const Record& record) {
  constexpr std::size_t matrix_size = 12;
  const std::vector<double> numbers = record.numbers(40);
  Eigen::Affine3d into_block = Eigen::Affine3d::Identity();
  for (std::size_t i = 0; i < matrix_size && numbers.size() >= 2 * matrix_size; ++i) {
    const auto cell = static_cast<Eigen::Index>(i);
    into_block(cell / 4, cell % 4) = numbers[numbers.size() - 2 * matrix_size + i];
  }
  BlockClip clip{boundary_of(record, 10)};
  for (Vec3& corner : clip.corners) corner = into_block * (object_frame(record) * corner);
  return clip;
}

}  // namespace

void DxfObjects::add(const Record& record, const DxfLettering& lettering, DxfDocument& document) {
  if (record.is("DICTIONARY")) {
    owners_[lower(record.text(5))] = owner_of(record);
  } else if (record.is("SPATIAL_FILTER") && record.integer(71, 1) != 0) {
    clips_.emplace_back(owner_of(record), read_clip(record));
  } else if (record.is("SORTENTSTABLE")) {
    for (const Record& entry : record.runs(331))
      sort_handles_[lower(entry.text(331))] = lower(entry.text(5));
  } else if (record.is("MLINESTYLE")) {
    MultilineStyle style{record.integer(70)};
    for (const Record& element : record.runs(49))
      style.linetypes.push_back(lettering.name(element.text(6)));
    document.multiline_styles[lower(lettering.name(record.text(2)))] = std::move(style);
  }
}

void DxfObjects::apply(DxfDocument& document) const {
  const auto owner = [&](const std::string& handle) {
    const auto found = owners_.find(handle);
    return found == owners_.end() ? std::string() : found->second;
  };
  // A clip is in the dictionary ACAD_FILTER, which is in the INSERT's extension dictionary.
  for (const auto& [dictionary, clip] : clips_) {
    if (const std::string insert = owner(owner(dictionary)); !insert.empty())
      document.clips[insert] = clip;
  }
  const auto rank = [&](const Entity& entity) {
    const auto found = sort_handles_.find(entity.handle);
    const std::string_view handle = found == sort_handles_.end() ? entity.handle : found->second;
    return std::pair(handle.size(), handle);
  };
  const auto sort = [&](std::vector<Entity>& entities) {
    // Only what hides something makes the order matter.
    const auto hides = [](const Entity& entity) {
      return entity.paint == Paint::wipeout || entity.paint == Paint::shade;
    };
    if (!sort_handles_.empty() && std::ranges::any_of(entities, hides))
      std::ranges::stable_sort(entities, {}, rank);
  };
  sort(document.entities);
  for (auto& [name, block] : document.blocks) sort(block.entities);
}

}  // namespace wm::io::detail
