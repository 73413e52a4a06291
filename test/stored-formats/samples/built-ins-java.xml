<?xml version="1.0" encoding="UTF-8"?>
<java.util.ArrayList>
  <Null/>
  <java.lang.String value=" é&#9;😀 "/>
  <java.lang.Boolean value="true"/>
  <java.lang.Integer value="1"/>
  <java.lang.Double value="0.1"/>
  <java.lang.Double value="-0.0"/>
  <java.lang.Double value="-Infinity"/>
  <java.lang.Long value="4611686018427387904"/>
  <Date value="1970-01-01T00:00:00.000Z"/>
  <javolution.xml.QName namespaceURI="urn:a" localName="b"/>
  <org.jscience.mathematics.number.LargeInteger value="-1000000000000000000000000000000"/>
  <BigDecimal value="10.50"/>
  <java.util.ArrayList>
    <java.util.ArrayList/>
  </java.util.ArrayList>
  <java.util.LinkedHashSet>
    <java.lang.String value="a"/>
  </java.util.LinkedHashSet>
  <java.util.LinkedHashMap>
    <Key class="java.lang.Integer" value="1"/>
  </java.util.LinkedHashMap>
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
  <javolution.util.FastTable>
    <java.lang.Integer value="1"/>
    <java.lang.String value="a"/>
  </javolution.util.FastTable>
  <javolution.util.FastList>
    <Null/>
  </javolution.util.FastList>
  <javolution.util.FastSet valueComparator="Lexical">
    <java.lang.String value="b"/>
    <java.lang.String value="a"/>
  </javolution.util.FastSet>
  <javolution.util.FastMap shared="true">
    <KeyComparator class="javolution.util.FastComparator$Lexical"/>
    <Key class="java.lang.String" value="k"/>
    <Value class="java.lang.Long" value="1"/>
  </javolution.util.FastMap>
  <javolution.util.FastBitSet>
    <javolution.util.Index value="1"/>
    <javolution.util.Index value="64"/>
  </javolution.util.FastBitSet>
</java.util.ArrayList>