<?xml version="1.0" encoding="UTF-8"?>
<?xml-bindery-snapshot version="3" checksum="crc32:c03cacde"?>
<Object xb:escaped="true" xb:id="0" xmlns:xb="urn:xml-bindery:snapshot" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <text string="a"/>
  <count number="1.5"/>
  <isOn boolean="true"/>
  <entry xb:key="no name" class="Null"/>
  <values class="Array">
    <Uint8Array xb:is="Buffer" value="97"/>
    <Date value="NaN"/>
    <RegExp source="a" flags="g"/>
    <Float32Array value="AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=:Float32Array"/>
    <FastBitSet value="bits://////////8B"/>
  </values>
  <bare class="Object" xb:is="no-prototype"/>
  <routes class="Map">
    <Key class="Object" xb:ref="0"/>
    <Value class="Array">
      <route step="2" budget="30">
        <distances xb:id="1">AAAAAAAA4D8AAAAAAADwfw==:Float64Array</distances>
        <seen xb:id="2">gaps:1,68</seen>
        <frontier>
          <place name="p0">
            <from xb:id="3" name="␛001B[1m␛241B␛D800"/>
          </place>
          <place name="p1">
            <from xb:ref="3"/>
          </place>
        </frontier>
      </route>
      <route xb:is.step="-0" xb:is.budget="undefined" step="0">
        <distances xb:ref="1"/>
        <seen xb:ref="2"/>
        <frontier xb:holes="0">
          <place xb:ref="3"/>
          <place xb:is="undefined" xsi:nil="true"/>
          <place xb:is="Object" name="plain"/>
        </frontier>
      </route>
    </Value>
  </routes>
</Object>