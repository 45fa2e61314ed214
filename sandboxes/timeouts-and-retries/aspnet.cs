using Microsoft.Extensions.Http.Resilience;

namespace Loadbearing.TimeoutsAndRetries;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapGet("/prices/{id:int}", async (int id, PricingClient pricing) =>
        {
            for (var attempt = 1; attempt <= 4; attempt++)
            {
                using var limit = new CancellationTokenSource(300);
                try
                {
                    return Results.Ok(await pricing.GetAsync(id, limit.Token));
                }
                catch (Exception e)
                    when (e is HttpRequestException or OperationCanceledException)
                {
                    // Try again, straight away.
                }
            }
            return Results.StatusCode(503);
        });
        #endregion
    }

    public static void MapGood(WebApplicationBuilder builder, Uri pricingUrl)
    {
        #region good
        builder.Services
            .AddHttpClient<PricingClient>(http => http.BaseAddress = pricingUrl)
            .AddStandardResilienceHandler(options =>
            {
                options.TotalRequestTimeout.Timeout = TimeSpan.FromMilliseconds(800);
                options.AttemptTimeout.Timeout = TimeSpan.FromMilliseconds(300);
                options.Retry.Delay = TimeSpan.FromMilliseconds(50);
                options.Retry.DisableForUnsafeHttpMethods();
                options.CircuitBreaker.MinimumThroughput = 20;
            });

        var app = builder.Build();
        app.MapGet("/prices/{id:int}",
            async (int id, PricingClient pricing, CancellationToken ct) =>
        {
            try
            {
                return Results.Ok(await pricing.GetAsync(id, ct));
            }
            catch (Exception e)
                when (e is HttpRequestException or Polly.ExecutionRejectedException)
            {
                return Results.StatusCode(503);
            }
        });
        #endregion
    }
}

public record Quote(int Price);

public class PricingClient(HttpClient http)
{
    public Task<Quote?> GetAsync(int id, CancellationToken ct) =>
        http.GetFromJsonAsync<Quote>($"/prices/{id}", ct);
}
