import pytest

from tests.reading_support import codes, read, refusal, table, values
from windreport.reading.columns.meaning import interpret

MEANS = {
    "speed": "Wind Speed|WINDSPEED|wind_speed_10min|WS_ms_Avg|"
    "Velocidad del viento|Vel. Vento (m/s)|"
    "Vitesse moyenne du vent|Windgeschwindigkeit|mittlere Windgeschwindigkeit|سرعة الرياح|"
    "متوسط سرعة الريح|מהירות רוח|מהירות הרוח (m/s)|Wind (km/h)|wspd|Anemometer 1|avgwindspeed|"
    "10-min mean speed|wind_mph|VelViento|Viento (nudos)|Vitesse moyenne sur 10 mn|knots|"
    "wdsp|Ch401_Avg_m/s|WSavg|WSms_20ft_Avg|FFavg|VVmed|WSkph|Wind speed August",
    "direction": "Wind Direction|WINDDIR|Dirección del viento|Direção do vento|Direction du vent|"
    "Windrichtung|اتجاه الرياح|כיוון רוח|כיוון הרוח|Wind (°)|Dir. Vento (m/s)|WD50m_deg|"
    "Windricht. [°]|Orientation du vent|WDavg|DVmed|WDir",
    "temperature": "Temp|AirTC_Avg|T2m|Lufttemperatur|Température|درجة الحرارة|טמפרטורה|temp_air",
    "pressure": "BP_mbar|Luftdruck|Presión|P2m|PS_hPa|לחץ|الضغط الجوي",
    "humidity": "RH|Humedad relativa|Luftfeuchtigkeit|לחות יחסית",
    "irradiance": "GHI|Globalstrahlung|Radiación solar|SlrW_Avg|Solar Rad.",
}
NOT_MEANS = (
    "Wind Gust|Max Wind Speed|WS_ms_Max|windspeedmax|Wind speed min|WS80Min|ws_80_min|Speed SD|"
    "Speed Standard Deviation|Hi Speed|Velocidad máxima|Ráfaga|Desviación de la velocidad|Rajada|"
    "Velocidade mínima|Vitesse des rafales|Écart type vitesse|Windböe|Windspitze|"
    "Böengeschwindigkeit|Standardabweichung Windgeschwindigkeit|max. Windgeschwindigkeit|"
    "سرعة الرياح القصوى|أقصى سرعة للرياح|هبات الرياح|מהירות המשב העליון|מהירות רוח מקסימלית|"
    "סטיית התקן של כיוון הרוח|כיוון המשב העליון|Gust direction|Wind Chill|Wind Run|Rotor speed|"
    "Vertical wind speed|Speed flag|Dew point temperature|Soil Temp|PTemp_C|WS_ms_TMx|RECORD|"
    "Wind speed (Beaufort)|spd80mnstd|SPD80MNMAX|vmax|ws_sigma|Vitesse maxi|Vitesse mini|"
    "أقل سرعة رياح|أعلى سرعة للرياح|ס.ת. מהירות רוח|σ wind speed|Speed S.D.|Vitesse de pointe|"
    "Höchste Windgeschwindigkeit|40m Z-wind (m/s)|Wdir source|WD_FILTER_NR|mean_wind_speed_q|"
    "SWC_FF0_1|In Temp|Int Temp|inverter_temp|Clearsky GHI|GHI uncert|WSPDmax|Wind_Smax|"
    "Wind_Pgust_MPH|Wind_Umin|Wind_Ustd|wind_spdmx|WindSpd_sdv|wind_speed_var|FFMin|WSmin|"
    "wind_MWh|Wind (kW)"
)


@pytest.mark.parametrize("kind", MEANS)
def test_means_in_seven_languages(kind):
    for name in MEANS[kind].split("|"):
        meaning = interpret(name)
        assert meaning and (meaning.kind, meaning.statistic) == (kind, "mean"), name


def test_a_gust_a_minimum_or_a_deviation_is_never_a_mean():
    for name in NOT_MEANS.split("|"):
        meaning = interpret(name)
        assert meaning is None or meaning.statistic != "mean", name


@pytest.mark.parametrize(
    ("name", "height", "boom", "unit"),
    [
        ("Spd80mN", 80, 0, None),
        ("spd80ms", 80, 180, None),
        ("Spd80mSStd", 80, 180, None),
        ("Spd80mStd", 80, None, None),
        ("Speed 60.5 m NW [km/h]", 60.5, 315, "km/h"),
        ("WS50m_m/s", 50, None, "m/s"),
        ("ws_100", 100, None, None),
        ("speed_2", None, None, None),
        ("wind speed 33 ft (kt)", 10.06, None, "knots"),
        ("wind speed (10 min)", None, None, None),
        ("Speed (0.1 m/s)", None, None, "0.1 m/s"),
        ("speed (tenths of m/s)", None, None, "0.1 m/s"),
        ("WS_kph_Avg", None, None, "km/h"),
        ("windspeedmph", None, None, "mph"),
        ("Speed km/h avg", None, None, "km/h"),
        ('מהירות רוח (קמ"ש)', None, None, "km/h"),
    ],
)
def test_height_boom_and_unit(name, height, boom, unit):
    meaning = interpret(name)
    assert (meaning.height_m, meaning.boom_deg) == (height, boom)
    assert (meaning.unit and meaning.unit.name) == unit


def test_two_equally_likely_speeds_stop_and_name_the_setting(tmp_path):
    text = table(["5,6"] * 3, head="time,speed 1,speed 2")
    message = refusal(tmp_path, text)
    assert all(part in message for part in ('"speed 1"', '"speed 2"', "[[sensors]]"))
    chosen = '[[sensors]]\nid = "s"\nkind = "Speed"\ncolumn = 3\nunit = "KPH"'
    assert values(read(tmp_path, text, chosen)) == [1.6667] * 3


def test_statistics_find_their_means(tmp_path):
    head = "time,gust,speed,SD,min speed,direction,direction sd"
    speed, vane = read(tmp_path, table(["9,5,1,2,90,7"] * 3, head=head)).channels
    assert (speed.values[0], speed.maximum[0], speed.std[0], vane.std[0]) == (5, 9, 1, 7)


def test_a_file_with_gusts_alone_has_no_anemometer(tmp_path):
    assert '"gust"' in refusal(tmp_path, table([9] * 3, head="time,gust"))


def test_a_weather_station_needs_no_anemometer(tmp_path):
    record = read(tmp_path, table(["999,68"] * 3, head="time,GHI (W/m2),temp (°F)"))
    assert (values(record, "irradiance")[0], values(record, "temperature")[0]) == (999, 20)
    assert codes(record) == {"no_speed_column"}


def test_an_unknown_column_lists_the_real_ones(tmp_path):
    message = refusal(tmp_path, table([5] * 3), '[[sensors]]\nid="s"\nkind="speed"\ncolumn="wind"')
    assert all(part in message for part in ("hill/station.toml", "'wind'", '"speed (m/s)"'))
    sensor = '[[sensors]]\nid="s"\nkind="speed"\nheight_m=10'
    assert "needs a column" in refusal(tmp_path, table([5] * 3), sensor)


@pytest.mark.parametrize(
    ("unit", "cell", "kind", "expected"),
    [
        ("speed [knots]", "3600", "speed", 1852),
        ("speed (km/h)", "99.9", "speed", 27.75),
        ("speed (m/s)", "99.9", "speed", None),
        ("speed (m/s)", "-3", "speed", -3),
        ("speed (m/s)", "468", "speed", 468),
        ("speed", "36 km/h", "speed", 10),
        ("speed (m/s)", "Calm", "speed", 0),
        ("temperature (K)", "273.15", "temperature", 0),
        ("pressure (inHg)", "29.92", "pressure", 1013.2076),
        ("pressure (kPa)", "99.9", "pressure", 999),
        ("radiation (kJ/m²)", "60", "irradiance", 100),
        ("direction", "WSW", "direction", 247.5),
        ("dirección", "SO", "direction", 225),
        ("Windrichtung", "SO", "direction", 135),
        ("direction", "north-east", "direction", 45),
        ("direction", "999", "direction", None),
    ],
)
def test_units_and_codes(tmp_path, unit, cell, kind, expected):
    assert values(read(tmp_path, table([cell] * 4, head=f"time,{unit}")), kind) == [expected] * 4


def test_a_unit_that_is_assumed_or_overruled_is_a_warning(tmp_path):
    assert codes(read(tmp_path, table([5] * 3, head="time,speed"))) == {"unit_assumed"}
    sensor = '[[sensors]]\nid="s"\nkind="speed"\ncolumn=2\nunit="mph"'
    assert codes(read(tmp_path, table([5] * 3), sensor)) == {"unit_overruled"}


@pytest.mark.parametrize(
    ("names", "kind", "expected"),
    [
        ("WD_other,WD", "direction", "WD"),
        ("sonic temp,air temp", "temperature", "air temp"),
        ("CR1000 Temp,Temp Out", "temperature", "Temp Out"),
        ("vane 1,vane 2", "direction", "vane 1"),
    ],
)
def test_the_plainly_named_sensor_comes_first(tmp_path, names, kind, expected):
    record = read(tmp_path, table(["5,10,20"] * 4, head=f"time,speed (m/s),{names}"))
    assert record.of_kind(kind)[0].id == expected
    assert ("vane_assumed" in codes(record)) == (kind == "direction")


def test_degrees_are_preferred_to_compass_letters(tmp_path):
    head = "time,speed (m/s),WindDirection,WindDirectionDegrees"
    record = read(tmp_path, table(["5,SSW,199"] * 4, head=head))
    assert [vane.values[0] for vane in record.of_kind("direction")] == [199]
    assert not codes(record)


def test_a_vane_that_counts_both_ways_from_north(tmp_path):
    rows = [f"5,{degrees}" for degrees in range(-170, 180, 20)]
    record = read(tmp_path, table(rows, head="time,speed (m/s),direction"))
    assert values(record, "direction") == [*range(190, 360, 20), *range(10, 180, 20)]
    assert codes(record) == {"signed_directions"}


@pytest.mark.parametrize(
    "directions", [[-1, 90] * 9, [*range(-9, 9)], [*range(-170, 180, 20), 270]]
)
def test_other_negative_directions_are_left_to_quality_control(tmp_path, directions):
    record = read(tmp_path, table([f"5,{d}" for d in directions], head="time,speed,direction"))
    assert values(record, "direction") == directions
