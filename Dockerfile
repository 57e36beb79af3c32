# One image for silos and clients: its entry point is the `thermostat` command.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish Client --configuration Release --output /app

# The Orleans dashboard needs ASP.NET Core.
FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN install --directory --owner "$APP_UID" /studies
WORKDIR /studies
USER $APP_UID
ENTRYPOINT ["dotnet", "/app/thermostat.dll"]
CMD ["--help"]
