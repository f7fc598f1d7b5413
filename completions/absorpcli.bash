# Made by `absorpcli completion bash`.
_absorpcli() {
    local cur=${COMP_WORDS[COMP_CWORD]} prev=${COMP_WORDS[COMP_CWORD-1]} words= files= head=
    [[ $cur == = ]] && cur=
    [[ $prev == = ]] && prev=${COMP_WORDS[COMP_CWORD-2]}
    case $prev in
        --month) words="jan feb mar apr may jun jul aug sep oct nov dec all"; head=${cur%"${cur##*,}"} ;;
        --date) words="now today tomorrow"; head=${cur%"${cur##*,}"} ;;
        --days) return ;;
        --hour) words="all"; head=${cur%"${cur##*,}"} ;;
        --tz) words="UTC local Africa/Abidjan Africa/Accra Africa/Addis_Ababa Africa/Algiers Africa/Asmara Africa/Asmera Africa/Bamako Africa/Bangui Africa/Banjul Africa/Bissau Africa/Blantyre Africa/Brazzaville Africa/Bujumbura Africa/Cairo Africa/Casablanca Africa/Ceuta Africa/Conakry Africa/Dakar Africa/Dar_es_Salaam Africa/Djibouti Africa/Douala Africa/El_Aaiun Africa/Freetown Africa/Gaborone Africa/Harare Africa/Johannesburg Africa/Juba Africa/Kampala Africa/Khartoum Africa/Kigali Africa/Kinshasa Africa/Lagos Africa/Libreville Africa/Lome Africa/Luanda Africa/Lubumbashi Africa/Lusaka Africa/Malabo Africa/Maputo Africa/Maseru Africa/Mbabane Africa/Mogadishu Africa/Monrovia Africa/Nairobi Africa/Ndjamena Africa/Niamey Africa/Nouakchott Africa/Ouagadougou Africa/Porto-Novo Africa/Sao_Tome Africa/Timbuktu Africa/Tripoli Africa/Tunis Africa/Windhoek America/Adak America/Anchorage America/Anguilla America/Antigua America/Araguaina America/Argentina/Buenos_Aires America/Argentina/Catamarca America/Argentina/ComodRivadavia America/Argentina/Cordoba America/Argentina/Jujuy America/Argentina/La_Rioja America/Argentina/Mendoza America/Argentina/Rio_Gallegos America/Argentina/Salta America/Argentina/San_Juan America/Argentina/San_Luis America/Argentina/Tucuman America/Argentina/Ushuaia America/Aruba America/Asuncion America/Atikokan America/Atka America/Bahia America/Bahia_Banderas America/Barbados America/Belem America/Belize America/Blanc-Sablon America/Boa_Vista America/Bogota America/Boise America/Buenos_Aires America/Cambridge_Bay America/Campo_Grande America/Cancun America/Caracas America/Catamarca America/Cayenne America/Cayman America/Chicago America/Chihuahua America/Ciudad_Juarez America/Coral_Harbour America/Cordoba America/Costa_Rica America/Coyhaique America/Creston America/Cuiaba America/Curacao America/Danmarkshavn America/Dawson America/Dawson_Creek America/Denver America/Detroit America/Dominica America/Edmonton America/Eirunepe America/El_Salvador America/Ensenada America/Fort_Nelson America/Fort_Wayne America/Fortaleza America/Glace_Bay America/Godthab America/Goose_Bay America/Grand_Turk America/Grenada America/Guadeloupe America/Guatemala America/Guayaquil America/Guyana America/Halifax America/Havana America/Hermosillo America/Indiana/Indianapolis America/Indiana/Knox America/Indiana/Marengo America/Indiana/Petersburg America/Indiana/Tell_City America/Indiana/Vevay America/Indiana/Vincennes America/Indiana/Winamac America/Indianapolis America/Inuvik America/Iqaluit America/Jamaica America/Jujuy America/Juneau America/Kentucky/Louisville America/Kentucky/Monticello America/Knox_IN America/Kralendijk America/La_Paz America/Lima America/Los_Angeles America/Louisville America/Lower_Princes America/Maceio America/Managua America/Manaus America/Marigot America/Martinique America/Matamoros America/Mazatlan America/Mendoza America/Menominee America/Merida America/Metlakatla America/Mexico_City America/Miquelon America/Moncton America/Monterrey America/Montevideo America/Montreal America/Montserrat America/Nassau America/New_York America/Nipigon America/Nome America/Noronha America/North_Dakota/Beulah America/North_Dakota/Center America/North_Dakota/New_Salem America/Nuuk America/Ojinaga America/Panama America/Pangnirtung America/Paramaribo America/Phoenix America/Port-au-Prince America/Port_of_Spain America/Porto_Acre America/Porto_Velho America/Puerto_Rico America/Punta_Arenas America/Rainy_River America/Rankin_Inlet America/Recife America/Regina America/Resolute America/Rio_Branco America/Rosario America/Santa_Isabel America/Santarem America/Santiago America/Santo_Domingo America/Sao_Paulo America/Scoresbysund America/Shiprock America/Sitka America/St_Barthelemy America/St_Johns America/St_Kitts America/St_Lucia America/St_Thomas America/St_Vincent America/Swift_Current America/Tegucigalpa America/Thule America/Thunder_Bay America/Tijuana America/Toronto America/Tortola America/Vancouver America/Virgin America/Whitehorse America/Winnipeg America/Yakutat America/Yellowknife Antarctica/Casey Antarctica/Davis Antarctica/DumontDUrville Antarctica/Macquarie Antarctica/Mawson Antarctica/McMurdo Antarctica/Palmer Antarctica/Rothera Antarctica/South_Pole Antarctica/Syowa Antarctica/Troll Antarctica/Vostok Asia/Aden Asia/Almaty Asia/Amman Asia/Anadyr Asia/Aqtau Asia/Aqtobe Asia/Ashgabat Asia/Ashkhabad Asia/Atyrau Asia/Baghdad Asia/Bahrain Asia/Baku Asia/Bangkok Asia/Barnaul Asia/Beirut Asia/Bishkek Asia/Brunei Asia/Calcutta Asia/Chita Asia/Choibalsan Asia/Chongqing Asia/Chungking Asia/Colombo Asia/Dacca Asia/Damascus Asia/Dhaka Asia/Dili Asia/Dubai Asia/Dushanbe Asia/Famagusta Asia/Gaza Asia/Harbin Asia/Hebron Asia/Ho_Chi_Minh Asia/Hong_Kong Asia/Hovd Asia/Irkutsk Asia/Istanbul Asia/Jakarta Asia/Jayapura Asia/Jerusalem Asia/Kabul Asia/Kamchatka Asia/Karachi Asia/Kashgar Asia/Kathmandu Asia/Katmandu Asia/Khandyga Asia/Kolkata Asia/Krasnoyarsk Asia/Kuala_Lumpur Asia/Kuching Asia/Kuwait Asia/Macao Asia/Macau Asia/Magadan Asia/Makassar Asia/Manila Asia/Muscat Asia/Nicosia Asia/Novokuznetsk Asia/Novosibirsk Asia/Omsk Asia/Oral Asia/Phnom_Penh Asia/Pontianak Asia/Pyongyang Asia/Qatar Asia/Qostanay Asia/Qyzylorda Asia/Rangoon Asia/Riyadh Asia/Saigon Asia/Sakhalin Asia/Samarkand Asia/Seoul Asia/Shanghai Asia/Singapore Asia/Srednekolymsk Asia/Taipei Asia/Tashkent Asia/Tbilisi Asia/Tehran Asia/Tel_Aviv Asia/Thimbu Asia/Thimphu Asia/Tokyo Asia/Tomsk Asia/Ujung_Pandang Asia/Ulaanbaatar Asia/Ulan_Bator Asia/Urumqi Asia/Ust-Nera Asia/Vientiane Asia/Vladivostok Asia/Yakutsk Asia/Yangon Asia/Yekaterinburg Asia/Yerevan Atlantic/Azores Atlantic/Bermuda Atlantic/Canary Atlantic/Cape_Verde Atlantic/Faeroe Atlantic/Faroe Atlantic/Jan_Mayen Atlantic/Madeira Atlantic/Reykjavik Atlantic/South_Georgia Atlantic/St_Helena Atlantic/Stanley Australia/ACT Australia/Adelaide Australia/Brisbane Australia/Broken_Hill Australia/Canberra Australia/Currie Australia/Darwin Australia/Eucla Australia/Hobart Australia/LHI Australia/Lindeman Australia/Lord_Howe Australia/Melbourne Australia/NSW Australia/North Australia/Perth Australia/Queensland Australia/South Australia/Sydney Australia/Tasmania Australia/Victoria Australia/West Australia/Yancowinna Europe/Amsterdam Europe/Andorra Europe/Astrakhan Europe/Athens Europe/Belfast Europe/Belgrade Europe/Berlin Europe/Bratislava Europe/Brussels Europe/Bucharest Europe/Budapest Europe/Busingen Europe/Chisinau Europe/Copenhagen Europe/Dublin Europe/Gibraltar Europe/Guernsey Europe/Helsinki Europe/Isle_of_Man Europe/Istanbul Europe/Jersey Europe/Kaliningrad Europe/Kiev Europe/Kirov Europe/Kyiv Europe/Lisbon Europe/Ljubljana Europe/London Europe/Luxembourg Europe/Madrid Europe/Malta Europe/Mariehamn Europe/Minsk Europe/Monaco Europe/Moscow Europe/Nicosia Europe/Oslo Europe/Paris Europe/Podgorica Europe/Prague Europe/Riga Europe/Rome Europe/Samara Europe/San_Marino Europe/Sarajevo Europe/Saratov Europe/Simferopol Europe/Skopje Europe/Sofia Europe/Stockholm Europe/Tallinn Europe/Tirane Europe/Tiraspol Europe/Ulyanovsk Europe/Uzhgorod Europe/Vaduz Europe/Vatican Europe/Vienna Europe/Vilnius Europe/Volgograd Europe/Warsaw Europe/Zagreb Europe/Zaporozhye Europe/Zurich Indian/Antananarivo Indian/Chagos Indian/Christmas Indian/Cocos Indian/Comoro Indian/Kerguelen Indian/Mahe Indian/Maldives Indian/Mauritius Indian/Mayotte Indian/Reunion Pacific/Apia Pacific/Auckland Pacific/Bougainville Pacific/Chatham Pacific/Chuuk Pacific/Easter Pacific/Efate Pacific/Enderbury Pacific/Fakaofo Pacific/Fiji Pacific/Funafuti Pacific/Galapagos Pacific/Gambier Pacific/Guadalcanal Pacific/Guam Pacific/Honolulu Pacific/Johnston Pacific/Kanton Pacific/Kiritimati Pacific/Kosrae Pacific/Kwajalein Pacific/Majuro Pacific/Marquesas Pacific/Midway Pacific/Nauru Pacific/Niue Pacific/Norfolk Pacific/Noumea Pacific/Pago_Pago Pacific/Palau Pacific/Pitcairn Pacific/Pohnpei Pacific/Ponape Pacific/Port_Moresby Pacific/Rarotonga Pacific/Saipan Pacific/Samoa Pacific/Tahiti Pacific/Tarawa Pacific/Tongatapu Pacific/Truk Pacific/Wake Pacific/Wallis Pacific/Yap" ;;
        --at) return ;;
        --tx) return ;;
        --rx) return ;;
        --distance) return ;;
        --rz) return ;;
        --ssn) return ;;
        --f107) return ;;
        --indices) files=1 ;;
        --freq) words="160m 80m 60m 40m 30m 20m 17m 15m 12m 10m 120m 90m 75m 49m 41m 31m 25m 22m 19m 16m 13m 11m 6m contest broadcast marine"; head=${cur%"${cur##*,}"} ;;
        --power) return ;;
        --gain) return ;;
        --mode) words="am ssb cw fm ft8 ft4 ft2 js8 js8-slow js8-fast js8-turbo jt65 jt9 q65 q65-15 q65-30 q65-120 fst4 fst4w fst4w-300 wspr psk31 psk63 rtty olivia olivia-8-250 olivia-8-500 olivia-32-1000 vara ardop pactor freedv freedv-700e freedv-1600 ale drm drm-16qam"; head=${cur%"${cur##*,}"} ;;
        --need) return ;;
        --noise) words="city residential rural quiet"; head=${cur%"${cur##*,}"} ;;
        --antenna) words="isotropic dipole inverted-v yagi vertical whip loop log-periodic wire/40m HR4/4/0.5 TR2/2/0.25"; head=${cur%"${cur##*,}"} ;;
        --tx-antenna) words="isotropic dipole inverted-v yagi vertical whip loop log-periodic wire/40m HR4/4/0.5 TR2/2/0.25"; head=${cur%"${cur##*,}"} ;;
        --rx-antenna) words="isotropic dipole inverted-v yagi vertical whip loop log-periodic wire/40m HR4/4/0.5 TR2/2/0.25"; head=${cur%"${cur##*,}"} ;;
        --ground) words="sea good average poor"; head=${cur%"${cur##*,}"} ;;
        --target) return ;;
        --input) files=1 ;;
        --column) return ;;
        --ignore) return ;;
        --names) return ;;
        --sheet) return ;;
        --xray) return ;;
        --protons) return ;;
        --kp) return ;;
        --weather) files=1; [[ $cur ]] && words="latest" ;;
        --flare-law) words="fiori drap" ;;
        --model) words="auto hourly zenith cycle rawer p533 scaled"; head=${cur%"${cur##*,}"} ;;
        --coefficients) files=1 ;;
        --wave) words="ordinary extraordinary" ;;
        --fl) return ;;
        --format) words="table csv json html" ;;
        --columns) words="date month hour utc_offset lat lon rz freq_mhz cos_chi absorption_db uncertainty_db model note tx_lat tx_lon rx_lat rx_lon distance_km earth hops layer height_km elevation_deg sec_i fv_mhz bearing_deg muf_mhz loss_db field_dbuv snr_db chance_pct luf_mhz best_mhz best_band flare_db polar_db long_path power_w gain_db mode need_db noise tx_antenna rx_antenna ground xray_wm2 protons_pfu kp aurora_db tx_gain_dbi rx_gain_dbi signal_dbm fof2_mhz foes_mhz band open_snr_db needed_power_w fot_mhz hpf_mhz delay_ms spread_ms antenna_field_dbuv at_name tx_name rx_name"; head=${cur%"${cur##*,}"} ;;
        --output) files=1 ;;
        --plot) files=1 ;;
        --x) words="date month hour utc_offset lat lon rz freq_mhz cos_chi absorption_db uncertainty_db model note tx_lat tx_lon rx_lat rx_lon distance_km earth hops layer height_km elevation_deg sec_i fv_mhz bearing_deg muf_mhz loss_db field_dbuv snr_db chance_pct luf_mhz best_mhz best_band flare_db polar_db long_path power_w gain_db mode need_db noise tx_antenna rx_antenna ground xray_wm2 protons_pfu kp" ;;
        --allow) words="night outside_hours outside_freq outside_cos_chi far_from_station rz_high rz_low rz_estimated rz_guessed rz_stale auroral above_muf two_rays no_weather near_gyro closed sporadic_e ground_wave storm storm_absorption sondes rough_place reply_weaker power_assumed mode_assumed antenna_assumed times_assumed few_stations"; head=${cur%"${cur##*,}"} ;;
        --sondes) files=1; [[ $cur ]] && words="latest" ;;
        --min-chance) return ;;
        --channels) return ;;
        --find) return ;;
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
        --by) words="year month hour band bearing distance station file"; head=${cur%"${cur##*,}"} ;;
        --call) return ;;
        --url) return ;;
        --timeout) return ;;
        *) case "${COMP_WORDS[*]:1:COMP_CWORD-1} " in
            "weather update "*) words="--url --sondes --timeout --help" ;;
            "weather show "*) words="--date --days --hour --tz --weather --sondes --format --columns --no-header --output --help" ;;
            "weather "*) words="show update --help" ;;
            "sunspots update "*) words="--url --timeout --help" ;;
            "sunspots show "*) words="--date --days --tz --indices --format --columns --no-header --output --help" ;;
            "sunspots "*) words="show update --help" ;;
            "station remove "*) words="--help" ;;
            "station show "*) words="--format --columns --no-header --output --help" ;;
            "station save "*) words="--at --power --mode --noise --antenna --ground --help" ;;
            "station "*) words="save show remove --help" ;;
            "completion "*) words="bash zsh fish --help" ;;
            "coefficients "*) words="--model --coefficients --as-printed --format --columns --no-header --output --plot --x --help" ;;
            "spots "*) words="--indices --weather --sondes --flare-law --model --coefficients --call --column --ignore --names --sheet --skip-bad-rows --format --columns --no-header --output --each --save --plot --long-path --date --tz --freq --rz --ssn --f107 --xray --protons --kp --gain --need --noise --antenna --tx-antenna --rx-antenna --ground --tx --rx --power --mode --snr --by --help"; [[ $cur == -* ]] || { files=1; words=; } ;;
            "compare "*) words="--at --tx --rx --distance --long-path --height --hops --earth --month --date --hour --tz --rz --ssn --f107 --indices --freq --fv --level --snr --noise --column --ignore --names --sheet --skip-bad-rows --model --coefficients --as-printed --by --drop-outliers --format --columns --no-header --output --plot --x --help"; [[ $cur == -* ]] || { files=1; words=; } ;;
            "fit "*) words="--at --tx --rx --distance --long-path --height --hops --earth --month --date --hour --tz --rz --ssn --f107 --indices --freq --fv --level --snr --noise --column --ignore --names --sheet --skip-bad-rows --method --name --drop-outliers --output --plot --x --help"; [[ $cur == -* ]] || { files=1; words=; } ;;
            "oblique "*) words="--month --date --days --hour --tz --at --tx --rx --distance --long-path --height --hops --earth --rz --ssn --f107 --indices --freq --fv --cos-chi --input --column --ignore --names --sheet --skip-bad-rows --full --xray --protons --kp --weather --flare-law --model --coefficients --as-printed --wave --fl --format --columns --no-header --output --plot --x --strict --allow --help" ;;
            "diurnal "*) words="--month --date --days --hour --tz --at --rz --ssn --f107 --indices --freq --xray --protons --kp --weather --flare-law --model --coefficients --as-printed --wave --fl --format --columns --no-header --output --plot --x --strict --allow --help" ;;
            "predict "*) words="--month --date --days --hour --tz --at --rz --ssn --f107 --indices --freq --cos-chi --input --column --ignore --names --sheet --skip-bad-rows --full --xray --protons --kp --weather --flare-law --model --coefficients --as-printed --wave --fl --format --columns --no-header --output --plot --x --strict --allow --help" ;;
            "map "*) words="--month --date --hour --tz --tx --rx --long-path --best-path --both-ways --region --step --rz --ssn --f107 --indices --freq --power --gain --mode --need --noise --antenna --tx-antenna --rx-antenna --ground --full --xray --protons --kp --weather --flare-law --model --coefficients --as-printed --wave --fl --sondes --format --columns --no-header --output --plot --strict --allow --help" ;;
            "scan "*) words="--date --days --hour --tz --find --min-chance --format --columns --no-header --output --indices --weather --sondes --flare-law --column --ignore --names --sheet --rz --ssn --f107 --xray --protons --kp --gain --need --noise --tx-antenna --rx-antenna --ground --rx --tx --freq --power --mode --antenna --help"; [[ $cur == -* ]] || { files=1; words=; } ;;
            "plan "*) words="--month --date --days --hour --tz --at --tx --rx --distance --long-path --best-path --both-ways --rz --ssn --f107 --indices --freq --power --gain --mode --need --noise --antenna --tx-antenna --rx-antenna --ground --target --input --column --ignore --names --sheet --skip-bad-rows --xray --protons --kp --weather --flare-law --model --coefficients --as-printed --wave --fl --format --columns --no-header --output --plot --strict --allow --sondes --channels --net --sets --help" ;;
            "window "*) words="--month --date --days --hour --tz --at --tx --rx --distance --long-path --best-path --both-ways --rz --ssn --f107 --indices --freq --power --gain --mode --need --noise --antenna --tx-antenna --rx-antenna --ground --target --input --column --ignore --names --sheet --skip-bad-rows --full --xray --protons --kp --weather --flare-law --model --coefficients --as-printed --wave --fl --format --columns --no-header --output --plot --x --strict --allow --sondes --min-chance --help" ;;
            "link "*) words="--month --date --days --hour --tz --at --tx --rx --distance --long-path --best-path --both-ways --rz --ssn --f107 --indices --freq --power --gain --mode --need --noise --antenna --tx-antenna --rx-antenna --ground --target --input --column --ignore --names --sheet --skip-bad-rows --full --xray --protons --kp --weather --flare-law --model --coefficients --as-printed --wave --fl --format --columns --no-header --output --plot --x --strict --allow --sondes --min-chance --help" ;;
            *) words="link window plan scan map predict diurnal oblique fit compare spots coefficients completion station sunspots weather --version --help" ;;
        esac ;;
    esac
    [[ $files ]] && compopt -o default 2>/dev/null
    COMPREPLY=($(compgen -P "$head" -W "$words" -- "${cur#"$head"}"))
}
complete -F _absorpcli absorpcli
