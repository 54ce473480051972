# shellcheck shell=bash
# Installs the Debian packages that a script needs. Everything is said on standard error.

say() {
    printf '%s: %s\n' "${0##*/}" "$*" >&2
}

# Prints those of the packages that are not installed.
missing_packages() {
    local package
    for package in "$@"; do
        dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null |
            grep -qx installed || echo "$package"
    done
}

apt_get() {
    local command=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120 "$@")
    if [[ $(id -u) != 0 ]]; then
        command=(sudo "${command[@]}")
    fi
    # The caller's standard input may be a stream that is meant for tpegcheck.
    "${command[@]}" </dev/null >/dev/null
}

# A package that this release of the system lacks must not hold back the others.
install_packages() {
    apt_get update || say "the package lists could not be refreshed"
    apt_get install --yes --no-install-recommends "$@" && return
    local package
    for package in "$@"; do
        apt_get install --yes --no-install-recommends "$package" || say "cannot install $package"
    done
}

# need_packages PACKAGE...
# Where they cannot be installed, this lists them and goes on: the tools may have come from
# elsewhere, and the step that misses one will name it.
need_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        say "this is not Debian or Ubuntu; you need the equivalents of these packages: $*"
        return
    fi
    local missing
    mapfile -t missing < <(missing_packages "$@")
    if ((${#missing[@]} == 0)); then
        return
    elif [[ $(id -u) != 0 ]] && ! command -v sudo >/dev/null; then
        say "packages are missing; as root, run: apt-get install ${missing[*]}"
    else
        say "installing missing packages: ${missing[*]}"
        install_packages "${missing[@]}"
    fi
}
