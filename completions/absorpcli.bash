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
        --tx) return ;;
        --rx) return ;;
        --distance) return ;;
        --rz) return ;;
        --ssn) return ;;
        --f107) return ;;
        --indices) files=1 ;;
        --freq) words="160m 80m 60m 40m 30m 20m 17m 15m 12m 10m 120m 90m 75m 49m 41m 31m 25m 22m 19m 16m 13m 11m"; head=${cur%"${cur##*,}"} ;;
        --power) return ;;
        --gain) return ;;
        --mode) words="am ssb cw ft8 wspr"; head=${cur%"${cur##*,}"} ;;
        --need) return ;;
        --noise) words="city residential rural quiet"; head=${cur%"${cur##*,}"} ;;
        --input) files=1 ;;
        --column) return ;;
        --ignore) return ;;
        --names) return ;;
        --sheet) return ;;
        --xray) return ;;
        --protons) return ;;
        --kp) return ;;
        --weather) files=1 ;;
        --flare-law) words="fiori drap" ;;
        --model) words="hourly zenith cycle scaled" ;;
        --coefficients) files=1 ;;
        --wave) words="ordinary extraordinary" ;;
        --fl) return ;;
        --format) words="table csv json" ;;
        --columns) words="date month hour utc_offset lat lon rz freq_mhz cos_chi absorption_db uncertainty_db model note tx_lat tx_lon rx_lat rx_lon distance_km earth hops layer height_km elevation_deg sec_i fv_mhz bearing_deg muf_mhz loss_db field_dbuv snr_db chance_pct luf_mhz best_mhz best_band flare_db polar_db long_path power_w gain_db mode need_db noise xray_wm2 protons_pfu kp"; head=${cur%"${cur##*,}"} ;;
        --output) files=1 ;;
        --plot) files=1 ;;
        --x) words="date month hour utc_offset lat lon rz freq_mhz cos_chi absorption_db uncertainty_db model note tx_lat tx_lon rx_lat rx_lon distance_km earth hops layer height_km elevation_deg sec_i fv_mhz bearing_deg muf_mhz loss_db field_dbuv snr_db chance_pct luf_mhz best_mhz best_band flare_db polar_db long_path power_w gain_db mode need_db noise xray_wm2 protons_pfu kp" ;;
        --allow) words="night outside_hours outside_freq outside_cos_chi far_from_station rz_high rz_low rz_estimated rz_stale auroral above_muf two_rays no_weather near_gyro closed"; head=${cur%"${cur##*,}"} ;;
        --region) return ;;
        --step) return ;;
        --cos-chi) return ;;
        --height) return ;;
        --hops) return ;;
        --earth) words="flat curved" ;;
        --fv) return ;;
        --level) return ;;
        --snr) return ;;
        --method) words="hourly zenith cycle scaled" ;;
        --name) return ;;
        --by) words="year month hour"; head=${cur%"${cur##*,}"} ;;
        --url) return ;;
        --timeout) return ;;
        *) case "${COMP_WORDS[*]:1:COMP_CWORD-1} " in
            "weather update "*) words="--url --timeout --help" ;;
            "weather show "*) words="--date --days --hour --tz --weather --format --columns --no-header --output --help" ;;
            "weather "*) words="show update --help" ;;
            "sunspots update "*) words="--url --timeout --help" ;;
            "sunspots show "*) words="--date --days --tz --indices --format --columns --no-header --output --help" ;;
            "sunspots "*) words="show update --help" ;;
            "completion "*) words="bash zsh fish --help" ;;
            "coefficients "*) words="--model --coefficients --as-printed --format --columns --no-header --output --plot --x --help" ;;
            "compare "*) words="--at --tx --rx --distance --long-path --height --hops --earth --month --date --hour --tz --rz --ssn --f107 --indices --freq --fv --level --snr --noise --column --ignore --names --sheet --model --coefficients --as-printed --by --drop-outliers --format --columns --no-header --output --plot --x --help"; [[ $cur == -* ]] || files=1 ;;
            "fit "*) words="--at --tx --rx --distance --long-path --height --hops --earth --month --date --hour --tz --rz --ssn --f107 --indices --freq --fv --level --snr --noise --column --ignore --names --sheet --method --name --drop-outliers --output --plot --x --help"; [[ $cur == -* ]] || files=1 ;;
            "oblique "*) words="--month --date --days --hour --tz --at --tx --rx --distance --long-path --height --hops --earth --rz --ssn --f107 --indices --freq --fv --cos-chi --input --column --ignore --names --sheet --full --xray --protons --kp --weather --flare-law --model --coefficients --as-printed --wave --fl --format --columns --no-header --output --plot --x --strict --allow --help" ;;
            "diurnal "*) words="--month --date --days --hour --tz --at --rz --ssn --f107 --indices --freq --xray --protons --kp --weather --flare-law --model --coefficients --as-printed --wave --fl --format --columns --no-header --output --plot --x --strict --allow --help" ;;
            "predict "*) words="--month --date --days --hour --tz --at --rz --ssn --f107 --indices --freq --cos-chi --input --column --ignore --names --sheet --full --xray --protons --kp --weather --flare-law --model --coefficients --as-printed --wave --fl --format --columns --no-header --output --plot --x --strict --allow --help" ;;
            "map "*) words="--month --date --hour --tz --tx --long-path --region --step --rz --ssn --f107 --indices --freq --power --gain --mode --need --noise --full --xray --protons --kp --weather --flare-law --model --coefficients --as-printed --wave --fl --format --columns --no-header --output --plot --strict --allow --help" ;;
            "window "*) words="--month --date --days --hour --tz --at --tx --rx --distance --long-path --rz --ssn --f107 --indices --freq --power --gain --mode --need --noise --input --column --ignore --names --sheet --full --xray --protons --kp --weather --flare-law --model --coefficients --as-printed --wave --fl --format --columns --no-header --output --plot --x --strict --allow --help" ;;
            "link "*) words="--month --date --days --hour --tz --at --tx --rx --distance --long-path --rz --ssn --f107 --indices --freq --power --gain --mode --need --noise --input --column --ignore --names --sheet --full --xray --protons --kp --weather --flare-law --model --coefficients --as-printed --wave --fl --format --columns --no-header --output --plot --x --strict --allow --help" ;;
            *) words="link window map predict diurnal oblique fit compare coefficients completion sunspots weather --version --help" ;;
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
