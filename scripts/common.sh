# shellcheck shell=bash
# Shared by the scripts here: installing what is missing, and building.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
BUILD=${LGRASS_BUILD_DIR:-$ROOT/build}
VENV=$ROOT/build/venv

install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu. Assuming the equivalents of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query -W -f='${Status}' "$package" 2>/dev/null) == *" installed"* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  # One unreachable source should not stop the others from serving.
  "${as_root[@]}" apt-get update -qq >&2 || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

install_build_packages() {
  install_packages g++ cmake ninja-build libeigen3-dev libcli11-dev nlohmann-json3-dev \
    libarchive-dev zlib1g-dev libexpat1-dev libfast-float-dev libmetis-dev "$@"
}

# The Python tools live in the build folder, and leave the system's Python alone.
install_python_tools() {
  install_packages python3-venv ca-certificates
  cmp -s "$ROOT/scripts/requirements.txt" "$VENV/requirements.txt" && return
  python3 -m venv "$VENV"
  "$VENV/bin/pip" install -q --no-compile -r "$ROOT/scripts/requirements.txt" >&2
  cp "$ROOT/scripts/requirements.txt" "$VENV/"
}

configure() {
  local generator=()
  [[ -f $BUILD/CMakeCache.txt ]] || generator=(-G Ninja)
  cmake -S "$ROOT" -B "$BUILD" "${generator[@]}" --log-level=WARNING "$@" >&2
}

build() {
  cmake --build "$BUILD" --parallel "$(nproc)" "$@" >&2
}
