# Made by `absorpcli completion bash`.
_absorpcli() {
    local cur=${COMP_WORDS[COMP_CWORD]} prev=${COMP_WORDS[COMP_CWORD-1]} words= files= head=
    [[ $cur == = ]] && cur=
    [[ $prev == = ]] && prev=${COMP_WORDS[COMP_CWORD-2]}
    case $prev in
        --month) words="jan feb mar apr may jun jul aug sep oct nov dec all"; head=${cur%"${cur##*,}"} ;;
        --date) words="today tomorrow"; head=${cur%"${cur##*,}"} ;;
        --days) return ;;
        --hour) words="all"; head=${cur%"${cur##*,}"} ;;
        --tz) words="UTC" ;;
        --at) return ;;
        --rz) return ;;
        --ssn) return ;;
        --f107) return ;;
        --indices) files=1 ;;
        --freq) words="160m 80m 60m 40m 30m 20m 17m 15m 12m 10m 120m 90m 75m 49m 41m 31m 25m 22m 19m 16m 13m 11m"; head=${cur%"${cur##*,}"} ;;
        --cos-chi) return ;;
        --input) files=1 ;;
        --model) words="auto hourly zenith cycle rawer p533 scaled"; head=${cur%"${cur##*,}"} ;;
        --coefficients) files=1 ;;
        --fl) return ;;
        --format) words="table csv json" ;;
        --columns) words="date month hour utc_offset lat lon tx_lat tx_lon rx_lat rx_lon rz freq_mhz cos_chi distance_km earth hops layer height_km elevation_deg sec_i fv_mhz absorption_db uncertainty_db model note"; head=${cur%"${cur##*,}"} ;;
        --output) files=1 ;;
        --plot) files=1 ;;
        --tx) return ;;
        --rx) return ;;
        --distance) return ;;
        --height) return ;;
        --hops) return ;;
        --earth) words="flat curved" ;;
        --fv) return ;;
        --method) words="hourly zenith cycle scaled" ;;
        --by) words="year month hour"; head=${cur%"${cur##*,}"} ;;
        --url) return ;;
        --timeout) return ;;
        *) case "${COMP_WORDS[*]:1:COMP_CWORD-1} " in
            "sunspots update "*) words="--url --timeout --help" ;;
            "sunspots show "*) words="--date --days --tz --indices --format --columns --no-header --output --help" ;;
            "sunspots "*) words="show update --help" ;;
            "completion "*) words="bash zsh fish --help" ;;
            "compare "*) words="--at --tx --rx --distance --height --hops --earth --month --date --hour --tz --rz --ssn --f107 --indices --freq --fv --model --coefficients --as-printed --by --format --columns --no-header --output --plot --help"; [[ $cur == -* ]] || files=1 ;;
            "fit "*) words="--at --tx --rx --distance --height --hops --earth --month --date --hour --tz --rz --ssn --f107 --indices --freq --fv --method --output --plot --help"; [[ $cur == -* ]] || files=1 ;;
            "oblique "*) words="--month --date --days --hour --tz --at --tx --rx --distance --height --hops --earth --rz --ssn --f107 --indices --freq --fv --cos-chi --input --model --coefficients --as-printed --fl --format --columns --no-header --output --plot --strict --help" ;;
            "diurnal "*) words="--month --date --days --hour --tz --at --rz --ssn --f107 --indices --freq --model --coefficients --as-printed --fl --format --columns --no-header --output --plot --strict --help" ;;
            "predict "*) words="--month --date --days --hour --tz --at --rz --ssn --f107 --indices --freq --cos-chi --input --model --coefficients --as-printed --fl --format --columns --no-header --output --plot --strict --help" ;;
            *) words="predict diurnal oblique fit compare completion sunspots --version --help" ;;
        esac ;;
    esac
    if [[ $files ]]; then
        compopt -o default 2>/dev/null
        COMPREPLY=()
    else
        COMPREPLY=($(compgen -P "$head" -W "$words" -- "${cur#"$head"}"))
    fi
}
complete -F _absorpcli absorpcli
