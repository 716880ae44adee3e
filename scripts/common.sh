# Shared by the scripts and .ci/run. Source it; do not run it.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

# One target folder outside the checkout, so that Bevy is built once however many clones there are.
declare -x CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/isomarch/target}"

declare -ra APP_PACKAGES=(build-essential pkg-config libvulkan1 mesa-vulkan-drivers libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1)
declare -ra TEST_PACKAGES=(xvfb xdotool)

# On Debian and Ubuntu, installs those of the named packages that are missing. Elsewhere it does nothing.
install_missing() {
    command -v dpkg-query >/dev/null && command -v apt-get >/dev/null || return 0
    local -a missing=() as_root=()
    local package
    for package in "$@"; do
        dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null | grep -x installed >/dev/null || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing system packages: ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Puts cargo-deny on the path, building it beside the target folder the first time. Unoptimised, that takes a few minutes.
use_cargo_deny() {
    local -r version=0.22.3
    local -r root=$(realpath -m "$CARGO_TARGET_DIR/cargo-deny-$version")
    if [[ ! -x $root/bin/cargo-deny ]]; then
        env -u CARGO_TARGET_DIR CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --locked --debug --root "$root" "cargo-deny@$version"
    fi
    export PATH="$root/bin:$PATH"
}

# Puts the Python tools on the path, from an environment of their own beside the target folder.
use_python_tools() {
    local -r environment=$(realpath -m "$CARGO_TARGET_DIR/python")
    if ! cmp -s python/requirements.txt "$environment/requirements.txt"; then
        python3 -m venv --clear "$environment"
        "$environment/bin/pip" install --quiet --disable-pip-version-check -r python/requirements.txt
        cp python/requirements.txt "$environment"
    fi
    export PATH="$environment/bin:$PATH" PYTHONDONTWRITEBYTECODE=1
}

if ! command -v cargo >/dev/null; then
    echo "Isomarch needs Rust 1.95 or later. Install it with rustup (https://rustup.rs), then run this again." >&2
    exit 1
fi
