# shellcheck shell=bash
# Set-up on Debian 12, shared by examples/run, tests/run and .ci/run. Source it from the top folder.

build_packages=(g++ cmake ninja-build libeigen3-dev libcgal-dev nlohmann-json3-dev libpugixml-dev
  libcli11-dev libjs-three libocct-data-exchange-dev libtbb-dev libqpdf-dev)
test_packages=(libgtest-dev libgmock-dev libbenchmark-dev chromium clasp parallel)

build_dir=${WM_BUILD_DIR:-build}
export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja} # Only a new build folder heeds this.
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

# need_packages NAME...: installs those that are missing.
need_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian: assuming that the equivalents of these are installed: $*" >&2
    return
  fi
  local name missing=() as_root=()
  for name in "$@"; do
    dpkg-query -W -f '${db:Status-Status}\n' "$name" 2>/dev/null | grep -qx installed ||
      missing+=("$name")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# configure CMAKE_ARGUMENT...: makes the build folder, for the quickest build from scratch.
configure() {
  cmake -S . -B "$build_dir" --log-level=WARNING -DWM_UNITY_BUILD=ON "$@"
}
