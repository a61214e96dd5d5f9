#pragma once

#include <wm/drawing.hpp>

// Three views of an octahedron, which do not say what is hidden.
wm::Drawing octahedron_views();
