#pragma once
// What a DXF file holds, before its blocks are expanded.

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/dxf/figure.hpp"
#include "wm/io/read_options.hpp"

namespace wm::io::detail {

/// An INSERT, or the picture of a DIMENSION.
struct BlockReference {
  std::string block;
  Eigen::Affine3d map = Eigen::Affine3d::Identity();  ///< From the block, less its base point.
  int columns = 1;
  int rows = 1;
  Vec3 column_step = Vec3::Zero();
  Vec3 row_step = Vec3::Zero();
};

/// The colour number that stands for the colour of the layer; 0 is that of the block.
inline constexpr int colour_by_layer = 256;

struct Entity {
  std::string aside;  ///< What it is called, if its type alone sets it aside.
  std::string layer;
  std::string linetype;
  int colour = colour_by_layer;
  int weight = -1;  ///< In hundredths of a millimetre; negative if it is not its own.
  bool on_paper = false;
  std::string source;
  Figure figure;
  bool hatch = false;   ///< Whether the figure is the outline of a hatch.
  bool filled = false;  ///< Whether it is the outline of a solid fill, as arrowheads are.
  std::optional<Label> label;
  std::vector<BlockReference> references;  ///< At most one.
};

struct Layer {
  std::string linetype;
  int colour = 7;
  bool frozen = false;
  bool off = false;
};

struct Block {
  Vec3 base = Vec3::Zero();
  std::vector<Entity> entities;
};

/// Names are in UTF-8, and the keys of the tables are in lower case.
struct DxfDocument {
  Unit unit = Unit::unknown;
  std::map<std::string, std::vector<double>> patterns;  ///< Of the linetypes.
  std::map<std::string, Layer> layers;
  std::map<std::string, Block> blocks;
  std::vector<Entity> entities;
};

[[nodiscard]] DxfDocument read_document(std::string_view bytes, const std::string& file,
                                        const Limits& limits);

/// The number that `$INSUNITS` has for the unit.
[[nodiscard]] int insunits_of(Unit unit);

}  // namespace wm::io::detail
