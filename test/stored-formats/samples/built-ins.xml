<?xml version="1.0" encoding="UTF-8"?>
<Array>
  <Null/>
  <String value=" é&#9;😀 "/>
  <Boolean value="true"/>
  <Number value="1"/>
  <Number value="0.1"/>
  <Number value="-0"/>
  <Number value="-INF"/>
  <BigInt value="4611686018427387904"/>
  <Date value="1970-01-01T00:00:00.000Z"/>
  <QName namespaceURI="urn:a" localName="b"/>
  <LargeInteger value="-1000000000000000000000000000000"/>
  <BigDecimal value="10.50"/>
  <Array>
    <Array/>
  </Array>
  <Set>
    <String value="a"/>
  </Set>
  <Map>
    <Key class="Number" value="1"/>
    <Value class="Null"/>
  </Map>
  <Int8Array value="1 127"/>
  <Uint8Array value="1 127"/>
  <Uint8ClampedArray value="1 127"/>
  <Int16Array value="1 127"/>
  <Uint16Array value="1 127"/>
  <Int32Array value="1 127"/>
  <Uint32Array value="1 127"/>
  <Float32Array value="1 127"/>
  <Float64Array value="1 127"/>
  <BigInt64Array value="-1"/>
  <BigUint64Array value="9223372036854775808"/>
  <FastTable>
    <Number value="1"/>
    <String value="a"/>
  </FastTable>
  <FastList>
    <Null/>
  </FastList>
  <FastSet valueComparator="Lexical">
    <String value="b"/>
    <String value="a"/>
  </FastSet>
  <FastMap shared="true">
    <KeyComparator class="FastComparator.Lexical"/>
    <Key class="String" value="k"/>
    <Value class="BigInt" value="1"/>
  </FastMap>
  <FastBitSet>
    <Index value="1"/>
    <Index value="64"/>
  </FastBitSet>
</Array>