<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:p="http://www.springframework.org/schema/p"
       xmlns:context="http://www.springframework.org/schema/context">

  <context:property-placeholder location="classpath:zoo.properties"/>

  <bean id="animal" abstract="true" class="com.example.zoo.Animal" p:age="1"/>
  <bean id="leo" parent="animal" p:age="${lion.age}"/>
  <bean id="pip" parent="animal"/>

  <bean class="com.example.zoo.Loudspeaker"/>

  <!-- The announcer and the animals are found by their types. -->
  <bean id="zoo" class="com.example.zoo.Zoo" autowire="constructor">
    <constructor-arg name="name" value="${zoo.name}"/>
  </bean>

  <!-- A post-processor of definitions, and one of beans. -->
  <bean class="com.example.zoo.Namer" p:template="animal"/>
  <bean class="com.example.zoo.Capitalizer"/>
</beans>
